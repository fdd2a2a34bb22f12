import type { Library } from "./library.js";

export const reactRouter: Library = {
  package: "react-router",
  relatives: ["react-router-dom"],
  navigates: ["Navigate", "NavigateFunction", "Redirect"],
  nesting: { outlets: ["Outlet"] },
};
