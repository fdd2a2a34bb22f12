import type { Library } from "./library.js";

const MEMBER = { names: ["defineStore"], gives: "result.().$" };

export const pinia: Library = {
  package: "pinia",
  flows: [
    { ...MEMBER, from: ["1.().$.value"] },
    { ...MEMBER, from: ["1.().$"] },
    { ...MEMBER, from: ["1.state.().$"], kind: "state" },
    { ...MEMBER, from: ["1.getters.$.()"] },
    { ...MEMBER, from: ["1.actions.$"] },
    { names: ["defineStore"], gives: "1.getters(0)", from: ["result.()"] },
    { names: ["StoreDefinition"], gives: "result", from: ["callee.()"] },
    { names: ["storeToRefs"], gives: "result.$.value", from: ["0.$"] },
  ],
  patches: "$patch",
  persists: /\bpersist\s*:/,
};
