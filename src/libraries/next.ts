import type { Library } from "./library.js";

export const next: Library = {
  package: "next",
  navigates: ["notFound", "permanentRedirect", "push", "redirect", "replace"],
  pageProps: { names: ["getServerSideProps", "getStaticProps"], at: "props" },
  nesting: {
    outlets: ["Component"],
    pages: [
      { path: /\/app\/(?:.*\/)?(?:layout|page|template)\.\w+$/, layouts: ["layout", "template"] },
      { path: /\/pages\//, layouts: ["_app"] },
    ],
  },
};
