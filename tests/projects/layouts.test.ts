import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { ENGINES } from "../support/lint.js";
import { EXPLICIT, SLOPPY, temporaryProject, tsconfig } from "../support/project.js";

const ANSWER = "export declare const answer: boolean | null;";
const uses = (from) => `import { answer } from "${from}";\nexport const no = !answer;\n`;
const VERSION_5 = { "package.json": '{ "devDependencies": { "typescript": "^5.6.0" } }' };

function lint(project, ...args) {
  const result = project.node("dist/src/cli/main.js", "--format=json", ...args);
  const results = JSON.parse(result.stdout || "[]");
  const reported = results.flatMap(({ filePath, messages }) =>
    messages.map(() => filePath.slice(project.root.length + 1)),
  );
  return { ...result, reported };
}

describe.each(ENGINES)(
  "on the %s engine, a tsconfig means what it does to its own compiler",
  (engine) => {
    const run = (files, ...args) => lint(temporaryProject(files), "--engine", engine, ...args);

    test("with options that are gone, even in a file that it extends", () => {
      const { reported, stderr } = run({
        ...VERSION_5,
        "config/base.json": tsconfig({
          baseUrl: "../src",
          paths: { "@/*": ["model/*"] },
          importsNotUsedAsValues: "error",
          target: "ES3",
        }),
        "tsconfig.json":
          '\uFEFF{ "extends": "./config/base.json", // é\n "compilerOptions": { "module": "commonjs", "charset": "utf8" } }',
        "src/model/answer.ts": ANSWER,
        "src/a.ts": uses("model/answer"),
        "src/b.ts": uses("@/answer"),
        "src/c.ts": uses("old/hidden"),
        "node_modules/old/package.json": '{ "exports": { ".": "./index.js" } }',
        "node_modules/old/hidden.d.ts": ANSWER,
      });
      expect(reported, stderr).toEqual(["src/a.ts", "src/b.ts", "src/c.ts"]);
    });

    test("when it extends one that is linted in the same run", () => {
      const list = "declare const all: Array<boolean | null>;\nexport const no = !all.at(0);\n";
      // Were it to inherit the first one's ES5 library, `at` would give `any`.
      const { reported } = run({
        ...VERSION_5,
        "a/tsconfig.json": '{ "compilerOptions": { "strict": true }, "include": ["*.ts"] }',
        "a/old.ts": SLOPPY,
        "b/tsconfig.json":
          '{ "extends": "../a/tsconfig.json", "compilerOptions": { "target": "es2022" }, "include": ["*.ts"] }',
        "b/new.ts": list,
        "c/tsconfig.json": tsconfig(),
        "c/last.ts": list,
      });
      expect(reported).toEqual(["a/old.ts", "b/new.ts", "c/last.ts"]);
    });

    test("with such options in a project that it refers to", () => {
      const { reported } = run({
        "app/tsconfig.json": tsconfig({}, { references: [{ path: "../lib" }] }),
        "app/a.ts": uses("../lib/index"),
        "lib/tsconfig.json": tsconfig({ composite: true, baseUrl: "." }),
        "lib/index.ts": 'export * from "answer";',
        "lib/answer.ts": ANSWER,
      });
      expect(reported).toEqual(["app/a.ts"]);
    });

    test.each([
      [VERSION_5, ["a.ts"]],
      [{}, []],
    ])("in taking all of @types, or none", (manifest, expected) => {
      const { reported } = run({
        ...manifest,
        "tsconfig.json": tsconfig({ types: undefined }),
        "node_modules/@types/flags/index.d.ts": "declare const flag: boolean | null;",
        "a.ts": "export const no = !flag;",
      });
      expect(reported).toEqual(expected);
    });

    test("without null checks, which is said once, and nothing is fixed", () => {
      const files = {
        "tsconfig.json": tsconfig({ strict: false }),
        "a.ts": SLOPPY,
        "b.ts": SLOPPY,
        "c.ts": "",
      };
      const { reported, stderr } = run(files, "--fix");
      expect(reported).toEqual(["a.ts", "b.ts"]);
      expect(stderr.match(/strictNullChecks/g)).toHaveLength(1);
      expect(run(files, "--settings", '{"assumeNullChecks":false}').reported).toHaveLength(3);
    });

    test("and one that cannot be read leaves the others to be linted", () => {
      const files = {
        "tsconfig.json": JSON.stringify({
          files: [],
          references: [{ path: "site" }, { path: "app.json" }],
        }),
        "app.json": tsconfig({}, { include: ["src"] }),
        "src/a.ts": SLOPPY,
        "site/tsconfig.json": '{ "extends": "@site/tsconfig" }',
        "site/page.ts": SLOPPY,
      };
      expect(run(files)).toMatchObject({
        status: 2,
        reported: ["src/a.ts"],
        stderr: expect.stringMatching(/site\/tsconfig\.json[^]*--ignore site\n/),
      });
      expect(run(files, "--ignore", "site").status).toBe(1);
    });

    test("and imports of code that do not resolve are named", () => {
      const { stderr } = run({
        "tsconfig.json": tsconfig(),
        "a.ts": `${uses("@acme/db")}import "polyfill"; import logo from "./logo.svg"; import x from "declared";`,
        "b.ts": 'export * from "@acme/db"; export * from "./a";',
        "modules.d.ts": 'declare module "declared" { export default 1; }',
      });
      expect(stderr).toMatch(/1 import did not resolve.*\n {2}- @acme\/db \(2 files\)\n$/);
    });
  },
);

describe("which files", () => {
  const TREE = {
    "tsconfig.json": tsconfig(),
    ".gitignore": "generated/\n*.gen.ts\n!kept.gen.ts\n",
    "generated/answer.ts": ANSWER + SLOPPY,
    "src/.gitignore": "/local.ts",
    "src/a.ts": uses("../generated/answer"),
    "src/a.test.ts": SLOPPY,
    "src/kept.gen.ts": SLOPPY,
    "src/lost.gen.ts": SLOPPY,
    "src/local.ts": SLOPPY,
    "src/Home.vue": "",
  };

  test.each([true, false])(
    "what git ignores gives types and no reports (repository: %s)",
    (hasGit) => {
      const project = temporaryProject(TREE);
      if (hasGit) project.run("git", "init");
      const { reported, stderr } = lint(project, "--ignore", "*.{test,spec}.ts");
      expect(reported).toEqual(["src/a.ts", "src/kept.gen.ts"]);
      expect(stderr).toMatch(/checked 2 files .* skipped 5 files/);
      for (const text of [
        "3 files that git",
        "1 file that --ignore",
        "1 Vue component",
        "frameworks.md",
      ]) {
        expect(stderr).toContain(text);
      }
      expect(lint(project, ".", "src/local.ts", "--ignore", "./src").reported).toEqual([
        "src/local.ts",
      ]);
      expect(lint(project, "generated").reported).toEqual(["generated/answer.ts"]);
    },
  );

  test("a file that was added by force is not ignored", () => {
    const project = temporaryProject(TREE);
    project.run("git", "init");
    project.run("git", "add", "--force", "src/lost.gen.ts");
    expect(lint(project, "src").reported).toContain("src/lost.gen.ts");
  });

  test("links are followed, loops end, and each file is linted and fixed once", () => {
    const project = temporaryProject({
      "app/tsconfig.json": tsconfig(),
      "app/a.ts": "",
      "common/flags.ts": SLOPPY,
    });
    const links = {
      "app/one": "../common",
      "app/two": "../common",
      "common/back": "../app",
      "app/up": "..",
      "app/dead": "dead",
    };
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, project.path(name));
    expect([lint(project).reported, lint(project, "app").reported]).toEqual(
      Array(2).fill(["app/one/flags.ts"]),
    );
    expect(lint(project, "--fix").status).toBe(0);
    expect(project.read("common/flags.ts")).toBe(EXPLICIT);
  });
});
