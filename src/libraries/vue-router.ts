import type { Library } from "./library.js";

export const vueRouter: Library = {
  package: "vue-router",
  navigates: ["push", "replace"],
};
