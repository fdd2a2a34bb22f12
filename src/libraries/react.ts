import type { Library } from "./library.js";

const PAIR = { gives: "result.0", kind: "state", setters: ["result.1"] } as const;

export const react: Library = {
  package: "@types/react",
  relatives: ["preact"],
  flows: [
    { names: ["useState"], from: ["0.()"], ...PAIR },
    { names: ["useState"], from: ["0"], ...PAIR },
    { names: ["useState"], from: [], ...PAIR },
    { names: ["useReducer"], from: ["2.()"], ...PAIR, setterTakes: "message" },
    { names: ["useReducer"], from: ["1"], ...PAIR, setterTakes: "message" },
    { names: ["useMemo"], gives: "result", from: ["0.()"] },
    { names: ["forwardRef", "memo", "useCallback"], gives: "result", from: ["0"] },
    { names: ["use", "useContext"], gives: "result", from: ["0.Provider"] },
    { names: ["createContext"], gives: "result.Provider", from: ["0"], kind: "context" },
  ],
  effects: [
    { names: ["useEffect", "useLayoutEffect"], repeats: { listedIn: 1 }, isAfterRender: true },
  ],
  nesting: { outlets: ["children"] },
};
