import { describe, expect, test } from "vitest";
import { findDependents } from "../../../src/cli/fix/dependents.js";
import { chooseEngine } from "../../../src/cli/inputs/survey.js";
import { ENGINES } from "../../support/lint.js";
import { temporaryProject, tsconfig } from "../../support/project.js";

describe.each(ENGINES)("on the %s engine", (engine) => {
  test("a fix reaches the files that import its file, by any name, and all where one declares a global", () => {
    const { root, path } = temporaryProject({
      "tsconfig.json": tsconfig({ paths: { alias: ["./lib/index.ts"] } }),
      "lib/a.ts": "export const a = 1;",
      "lib/comment.ts": '// import "./a";\nexport {};',
      "lib/index.ts": 'export * from "./a";',
      "page.ts": 'export const page = import("alias");',
      "env.ts": "export const env = 1;",
      "global.ts": 'import { env } from "./env";\ndeclare global { const ENV: typeof env; }',
    });
    const project = chooseEngine({ engine }, []).load(path("tsconfig.json"), []);
    const reach = (name) =>
      findDependents(project, [path(name)])
        .map((it) => it.slice(root.length + 1))
        .sort();
    expect(reach("page.ts")).toEqual(["page.ts"]);
    expect(reach("lib/a.ts").filter((it) => it !== "lib/comment.ts")).toEqual([
      "lib/a.ts",
      "lib/index.ts",
      "page.ts",
    ]);
    expect(reach("env.ts")).toHaveLength(6);
  });
});
