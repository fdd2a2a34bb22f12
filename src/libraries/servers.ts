import type { Library } from "./library.js";

/** What Express, Next, Hono, Nuxt, NestJS and cookie libraries have in common, by name and by type. */
export const servers: Library = {
  package: "express",
  bodies: [
    // Fastify is not among them, since it holds a body to the route's schema.
    { names: ["body", "json"], owners: ["Request", "NextApiRequest", "HonoRequest"] },
    { names: ["readBody"], decorator: "Body" },
  ],
  textStores: [
    {
      kind: "query",
      names: ["query", "searchParams", "LocationQuery", "ParsedQs", "ParsedUrlQuery"],
      decorator: "Query",
    },
    { kind: "cookie", names: ["cookies"] },
    {
      kind: "cookie",
      names: [
        "cookies",
        "cookieStore",
        "CookiesStatic",
        "RequestCookies",
        "ReadonlyRequestCookies",
      ],
      read: "get",
      writes: ["set"],
    },
    { kind: "cookie", names: ["Response"], read: "", writes: ["cookie"] },
  ],
};
