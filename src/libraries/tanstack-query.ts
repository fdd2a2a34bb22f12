import type { Library } from "./library.js";

export const tanstackQuery: Library = {
  package: "@tanstack/query-core",
  relatives: ["@tanstack/react-query", "@tanstack/vue-query"],
  request: {
    atFirst: {
      isPending: true,
      isLoading: true,
      isFetching: true,
      isSuccess: false,
      isFetched: false,
      isError: false,
      error: undefined,
    },
    // A query that is switched off is pending for good.
    getWaitFlags: (call) =>
      /\benabled\b|skipToken/.test(call) ? ["isLoading"] : ["isPending", "isLoading"],
    givesData: /\b(?:initialData|placeholderData|suspense)\b|Mutation/,
  },
  onByDefault: ["enabled"],
};
