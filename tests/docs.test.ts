import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { rules } from "../rules/index.js";
import { compileErrors } from "./support/compile.js";
import { readExamples } from "./support/examples.js";
import { linterFor } from "./support/lint.js";
import { parseMarks } from "./support/marks.js";

describe.each(Object.keys(rules))("%s", (name) => {
  const examples = readExamples(name);

  test("has examples of both kinds", () => {
    expect(new Set(examples.map(({ mark }) => mark)).size).toBe(2);
  });

  test.each(examples.filter(({ needsLibrary }) => !needsLibrary))(
    "example %# compiles and is judged as it says",
    ({ text, mark, check }) => {
      const code = `${text}export {};`;
      const linter = linterFor({
        rules: { [`tristate/${name}`]: check ? ["error", { check }] : "error" },
      });
      const marked = parseMarks({ code }).map(({ line }) => line);
      expect(compileErrors(code)).toEqual([]);
      expect([...new Set(linter.verify(code).map(({ line }) => line))]).toEqual(marked);
      expect(marked.length > 0).toBe(mark === "✗");
    },
  );
});

test("every relative link leads to a file", () => {
  const pages = fs.readdirSync("docs", { recursive: true }).map((it) => path.join("docs", it));
  const broken = [
    "README.md",
    "CONTRIBUTING.md",
    ...pages.filter((it) => it.endsWith(".md")),
  ].flatMap((page) =>
    [...fs.readFileSync(page, "utf8").matchAll(/\]\((?!https?:|#)([^)#]+)/g)]
      .map(([, target]) => path.join(path.dirname(page), target))
      .filter((target) => !fs.existsSync(target)),
  );
  expect(broken).toEqual([]);
});

test.each(["docs/architecture.md", "CONTRIBUTING.md"])("every path in %s exists", (page) => {
  const paths = fs.readFileSync(page, "utf8").match(/(?<=`)(?:src|rules|tests)\/[\w./-]*(?=`)/g);
  expect(paths.filter((it) => !fs.existsSync(it))).toEqual([]);
});
