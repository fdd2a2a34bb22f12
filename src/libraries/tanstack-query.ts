import type { Library } from "./library.js";

export const tanstackQuery: Library = {
  package: "@tanstack/query-core",
  relatives: ["@tanstack/react-query", "@tanstack/vue-query"],
  flows: [{ names: ["infiniteQueryOptions", "queryOptions"], gives: "result", from: ["0"] }],
  relays: [{ names: ["useMutation"], option: "mutationFn", to: ["mutate", "mutateAsync"] }],
  request: {
    atFirst: {
      isPending: true,
      isLoading: true,
      isInitialLoading: true,
      isFetching: true,
      isSuccess: false,
      isFetched: false,
      isError: false,
      error: null,
    },
    // Version 4 has no `isPending`, and its `isLoading` means that.
    waits: [
      { name: "isPending", isStuckWhenOff: true },
      { name: "isLoading", needs: "isPending" },
      { name: "isInitialLoading" },
    ],
    switches: { options: ["enabled"], text: /\bskipToken\b/ },
    firstData: ["initialData", "placeholderData", "suspense"],
    keyAt: [["queryKey", "0"], ["0"]],
    prefetches: {
      names: ["ensureData", "ensureQueryData", "fetchQuery", "prefetch", "prefetchQuery"],
    },
  },
  onByDefault: ["enabled"],
};
