import type { Library } from "./library.js";

const CREATES = ["create", "createStore", "createWithEqualityFn"];

// `persist` has no row: what it wraps may have its value from the start.
export const zustand: Library = {
  package: "zustand",
  flows: [
    {
      names: CREATES,
      gives: "result.getState.()",
      from: ["0.()"],
      kind: "state",
      setters: ["0(0)", "result.setState"],
      setterTakes: "part",
    },
    { names: CREATES, gives: "0(1)", from: ["result.getState"] },
    { names: ["UseBoundStore"], gives: "result", from: ["0.()"] },
    { names: ["UseBoundStore"], gives: "result", from: ["callee.getState.()"] },
    { names: ["UseBoundStore"], gives: "0(0)", from: ["callee.getState.()"] },
    { names: ["useStore"], gives: "result", from: ["1.()"] },
    { names: ["useStore"], gives: "result", from: ["0.getState.()"] },
    { names: ["useStore"], gives: "1(0)", from: ["0.getState.()"] },
    { names: ["getState"], gives: "result", from: ["receiver.getState.()"] },
    {
      names: ["devtools", "immer", "subscribeWithSelector", "useShallow"],
      gives: "result",
      from: ["0"],
    },
  ],
};
