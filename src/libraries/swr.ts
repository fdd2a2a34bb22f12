import type { Library } from "./library.js";

export const swr: Library = {
  package: "swr",
  request: {
    atFirst: { isLoading: true, isValidating: true, error: undefined },
    waits: [{ name: "isLoading" }],
    firstData: ["fallbackData", "suspense"],
    keyAt: [[], ["0"]],
    prefetches: { names: [], text: /\bfallback\s*(?::\s*\{|[,}])/ },
  },
};
