import type { Library } from "./library.js";

const STORAGE = { read: "getItem", writes: ["setItem"] };

export const browser: Library = {
  package: "@types/web",
  copies: /\/lib\.dom\.d\.ts$/,
  navigates: ["assign", "href", "location", "replace"],
  textStores: [
    { kind: "local", names: ["localStorage"], ...STORAGE },
    { kind: "session", names: ["sessionStorage"], ...STORAGE },
    {
      kind: "query",
      names: ["URLSearchParams", "ReadonlyURLSearchParams"],
      read: "get",
      writes: ["set", "append"],
    },
    { kind: "environment", names: ["env", "ProcessEnv"] },
  ],
};
