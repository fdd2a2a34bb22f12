import type { Library } from "./library.js";

export const vue: Library = {
  package: "@vue/runtime-core",
  relatives: ["@vue/reactivity", "vue"],
  state: { names: ["ref", "shallowRef"], form: "cell" },
  effects: [
    { name: "onBeforeMount", repeats: false },
    { name: "onMounted", repeats: false },
    { name: "watchEffect", repeats: true },
    { name: "watch", repeats: true, needs: /\bimmediate:\s*true\b/ },
  ],
};
