import { isInstalledFrom } from "../projects/packages.js";
import type { Library } from "./library.js";

export const zod: Library = {
  package: "zod",
  versions: /^[34]\./,
  provesResult: ({ name, file }) =>
    isInstalledFrom(file, "zod") && /^(?:safeP|p)arse(?:Async)?$/.test(name),
};
