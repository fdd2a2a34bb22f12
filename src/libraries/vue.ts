import type { Library } from "./library.js";
import { mayDeclareProps } from "./vue-prop-reads.js";
import { findCastProp } from "./vue-props.js";

const CELL = { names: ["ref", "shallowRef"], gives: "result.value", kind: "state" } as const;

export const vue: Library = {
  package: "@vue/runtime-core",
  relatives: ["@vue/reactivity", "@vue/runtime-dom", "vue"],
  flows: [
    { ...CELL, from: ["0"] },
    { ...CELL, from: [] },
    { names: ["reactive"], gives: "result.$", from: ["0.$.value"] },
    { names: ["reactive"], gives: "result.$", from: ["0.$"], kind: "state" },
    { names: ["computed"], gives: "result.value", from: ["0.()"] },
    { names: ["computed"], gives: "result.value", from: ["0.get.()"] },
    { names: ["toRefs"], gives: "result.$.value", from: ["0.$"] },
    { names: ["readonly"], gives: "result", from: ["0"] },
    { names: ["watch"], gives: "1(0)", from: ["0.()"] },
    { names: ["watch"], gives: "1(0)", from: ["0.value"] },
  ],
  printsFalse: true,
  unchecked: ["inject"],
  castProps: { mayDeclare: mayDeclareProps, find: findCastProp },
  effects: [
    { names: ["onBeforeMount", "onMounted"], repeats: "never" },
    { names: ["watchEffect"], repeats: "always" },
    { names: ["watch"], repeats: { listedIn: 0 }, needs: /\bimmediate:\s*true\b/ },
  ],
  nesting: {
    templateGate:
      /\sv-(?:if|else)\b[^]*<(?:slot|router-?view|nuxt-?(?:page|layout))\b|<(?:slot|router-?view|nuxt-?(?:page|layout))\b[^>]*\sv-(?:if|else)\b/i,
  },
};
