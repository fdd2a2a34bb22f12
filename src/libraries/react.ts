import type { Library } from "./library.js";

export const react: Library = {
  package: "@types/react",
  relatives: ["preact"],
  state: { names: ["useState"], form: "pair" },
  effects: ["useEffect", "useLayoutEffect"].map((name) => ({ name, repeats: true })),
};
