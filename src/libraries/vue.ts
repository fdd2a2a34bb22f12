import type { Library } from "./library.js";
import { mayDeclareProps } from "./vue-prop-reads.js";
import { findCastProp } from "./vue-props.js";

export const vue: Library = {
  package: "@vue/runtime-core",
  relatives: ["@vue/reactivity", "vue"],
  state: { names: ["ref", "shallowRef"], form: "cell" },
  unchecked: ["inject"],
  castProps: { mayDeclare: mayDeclareProps, find: findCastProp },
  effects: [
    { name: "onBeforeMount", repeats: false },
    { name: "onMounted", repeats: false },
    { name: "watchEffect", repeats: true },
    { name: "watch", repeats: true, needs: /\bimmediate:\s*true\b/ },
  ],
};
