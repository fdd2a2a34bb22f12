import type { Library } from "./library.js";

export const next: Library = {
  package: "next",
  navigates: ["notFound", "permanentRedirect", "push", "redirect", "replace"],
};
