import type { Library } from "./library.js";

export const swr: Library = {
  package: "swr",
  request: {
    atFirst: { isLoading: true, isValidating: true, error: undefined },
    getWaitFlags: () => ["isLoading"],
    givesData: /\b(?:fallbackData|suspense)\b|Mutation/,
  },
};
