import { createRequire } from "node:module";
import { once } from "../../util/memo.js";
import type * as Client from "./client-entry.js";

const require = createRequire(import.meta.url);

/**
 * Loaded on first use: it is larger than the plugin, and the program engine has no need of it.
 * The copy turns the bundle's getters into plain properties.
 */
export const loadNativeClient = once(() => ({
  ...(require("#bundled/native-client") as typeof Client),
}));
