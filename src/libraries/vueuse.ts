import type { Library } from "./library.js";

export const vueUse: Library = {
  package: "@vueuse/core",
  // With `null` for a default, they read a stored boolean back as text.
  unchecked: ["useLocalStorage", "useSessionStorage", "useStorage", "useStorageAsync"],
};
