import type { Library } from "./library.js";

export const tanstackRouter: Library = {
  package: "@tanstack/react-router",
  relatives: ["@tanstack/router-core"],
  navigates: ["Navigate", "navigate", "notFound", "redirect", "UseNavigateResult"],
  nesting: { outlets: ["Outlet"] },
};
