import { isComponent } from "../projects/frameworks.js";

/**
 * Whether a file gives types or values to files that do not import it. A script that declares no type
 * only may: it can be a half-written module with no export yet.
 */
export function declaresGlobals(text: string, file: string): "yes" | "maybe" | "no" {
  if (/\bdeclare\s+(?:global|module)\b/.test(text)) return "yes";
  if (isComponent(file) || /^\s*(?:import|export)\b/m.test(text)) return "no";
  return /^\s*(?:declare|interface|type|class)\s/m.test(text) ? "yes" : "maybe";
}
