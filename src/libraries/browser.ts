import type { Library } from "./library.js";

const STORAGE = { read: "getItem", writes: ["setItem"] };

export const browser: Library = {
  package: "@types/web",
  copies: /\/lib\.dom\.d\.ts$/,
  navigates: ["assign", "href", "location", "replace"],
  textStores: [
    {
      kind: "local",
      names: ["localStorage"],
      ...STORAGE,
      wrappers: /local_?Storage|^useStorage$/i,
    },
    { kind: "session", names: ["sessionStorage"], ...STORAGE, wrappers: /session_?Storage/i },
    {
      kind: "query",
      names: ["URLSearchParams", "ReadonlyURLSearchParams"],
      read: "get",
      writes: ["set", "append"],
    },
    { kind: "environment", names: ["env", "ProcessEnv"], onlyPresent: ["CI"] },
  ],
};
