import { describe, expect, test } from "vitest";
import { ENGINES, linterFor } from "../support/lint.js";
import { EXPLICIT, simpleProject, SLOPPY, temporaryProject, tsconfig } from "../support/project.js";

const calling = (argument, from = "./a") =>
  `import { f } from "${from}";\nexport const g = (text: string) => f(${argument});\n`;
const [HONEST, PARSED] = [calling('text === "yes"'), calling("JSON.parse(text)")];
const LOOSE = "export const f = (x: boolean | null) => x == null;\n";

describe.each(ENGINES)("on the %s engine", (engine) => {
  function setUp(files, options) {
    const project = temporaryProject({
      "tsconfig.json": tsconfig(options),
      "a.ts": SLOPPY,
      ...files,
    });
    const linter = linterFor({ engine, root: project.root, preset: "recommended" });
    return { project, fix: (name = "a.ts") => linter.fix(project.read(name), name) };
  }

  test("the report names the caller that makes a value unproved, and suggests the comparison", () => {
    const { fixed, messages } = setUp({ "b.ts": PARSED }).fix();
    expect(fixed).toBe(false);
    expect(messages[0].message).toContain("It may not match its type: see b.ts:2.");
    expect(messages[0].suggestions[0].desc).toContain("x === true");
  });

  test("in a long-lived ESLint, a changed caller changes the answer", () => {
    const { project, fix } = setUp({ "b.ts": HONEST });
    expect(fix().output).toBe(EXPLICIT);
    project.write({ "b.ts": PARSED });
    expect(fix().output).toBe(SLOPPY);
    project.write({ "b.ts": HONEST });
    fix("b.ts");
    expect(fix().output).toBe(EXPLICIT);
  });

  test("a caller is found through a renaming export, and a namesake is not", () => {
    const renamed = {
      "index.ts": 'export { f as h } from "./a";',
      "b.ts": PARSED.replace("./a", "./index").replace("{ f }", "{ h as f }"),
    };
    expect(setUp(renamed).fix().output).toBe(SLOPPY);
    expect(
      setUp({ "other.ts": EXPLICIT, "b.ts": calling("JSON.parse(text)", "./other") }).fix().output,
    ).toBe(EXPLICIT);
  });

  test("the callers of a helper do not mix", () => {
    const { fix } = setUp({
      "a.ts": "export const f = (x: boolean | null) => x;",
      "b.ts": PARSED,
      "c.ts": 'import { f } from "./a";\nexport const h = (on: boolean | null) => (f(on) ? 1 : 0);',
    });
    expect(fix("c.ts").output).toContain("f(on) === true");
  });

  test("recursion through an import cycle ends", () => {
    const { fix } = setUp({
      "a.ts":
        'import { g } from "./b";\nexport const f = (x: boolean | null): boolean | null => (x ? g(false) : g(null));',
      "b.ts":
        'import { f } from "./a";\nexport const g = (x: boolean | null): boolean | null => f(f(x));',
    });
    expect(fix().output).toContain("x === true ?");
  });

  test("past the limit of the search there is no proof", () => {
    const callers = Array.from({ length: 90 }, (_, index) => [`b${index}.ts`, HONEST]);
    expect(setUp(Object.fromEntries(callers)).fix().output).toBe(SLOPPY);
  });

  test.each([
    ["b.js", 'import { f } from "./a";\nf([].length);'],
    ["b.ts", 'import { f } from "./a";\n// @ts-expect-error\nf(1);'],
  ])("an argument that nothing checks, in %s, is not believed", (name, text) => {
    expect(setUp({ [name]: text }, { allowJs: true, noEmit: true }).fix().output).toBe(SLOPPY);
  });
});

test("an export that another package of the workspace depends on keeps its test for `undefined`", () => {
  const project = simpleProject({
    "package.json": '{ "workspaces": ["*"] }',
    "used/package.json": '{ "name": "used" }',
    "used/a.ts": LOOSE,
    "site/package.json": '{ "name": "site", "dependencies": { "used": "*" } }',
    "site/a.ts": LOOSE,
  });
  project.cli("--fix");
  expect(project.read("used/a.ts")).toContain("x === null || x === undefined;");
  expect(project.read("site/a.ts")).toContain("x === null;");
});
