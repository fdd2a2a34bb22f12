import type { Library } from "./library.js";

export const nuxt: Library = {
  package: "nuxt",
  navigates: ["navigateTo"],
  // They give what a server or a cookie holds, under the type that the caller names.
  unchecked: ["useCookie", "useFetch", "useLazyFetch", "UseFetch"],
};
