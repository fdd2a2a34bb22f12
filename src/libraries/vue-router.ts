import type { Library } from "./library.js";

export const vueRouter: Library = {
  package: "vue-router",
  relatives: ["nuxt"],
  navigates: ["navigateTo", "push", "replace"],
};
