import fs from "node:fs";
import { beforeAll, expect, inject, onTestFinished, test } from "vitest";
import { asMarkedFiles } from "../support/examples.js";
import { linterFor } from "../support/lint.js";
import { expectMarked, readMarks } from "../support/marks.js";
import { ROOT, tsconfig } from "../support/project.js";
import { consumer, succeed } from "./consumer.js";
import { expectRepairs, lint, withSuggestions } from "./marks.js";

const options = {
  ...{ target: "es2022", lib: ["es2023", "dom"], types: ["node"], jsx: "react-jsx" },
  ...{ skipLibCheck: true, noEmit: true, experimentalDecorators: true },
};
const project = consumer(
  [
    ...[
      inject("tarball"),
      "--ignore-scripts",
      "--legacy-peer-deps",
      "tsx@4.23.16",
      "happy-dom@20",
      "@types/node@20.19.43",
    ],
    ...[
      "react@19.3.1",
      "react-dom@19.3.1",
      "@types/react@19.3.4",
      "@types/react-dom@19",
      "react-router@7.18.8",
    ],
    ...[
      "@tanstack/react-query@5.109.0",
      "@tanstack/react-router@1",
      "swr@2",
      "next@15",
      "vue@3.5.48",
      "vue-router@4",
    ],
    ...[
      "zod@4.6.7",
      "class-transformer@0.5.1",
      "query4@npm:@tanstack/react-query@4",
      "@tanstack/vue-query@5",
      "zustand@5.1.1",
      "@nestjs/common@11.2.14",
      "pinia@3.0.4",
      "@auth0/auth0-react@2.28.2",
    ],
  ],
  { "tsconfig.json": tsconfig(options, { include: ["src"] }) },
);

let marks, reports;
beforeAll(() => {
  fs.cpSync(`${ROOT}/tests/fixtures/screens`, project.root, { recursive: true });
  project.write(asMarkedFiles("no-premature-decision", "no-text-coercion"));
  marks = readMarks(project);
  reports = lint(project, "--strict", "--bugs");
});

test("each marked line has its report, on both engines", () => {
  expectMarked(reports, marks);
  expect(lint(project, "--strict", "--bugs", "--engine", "program")).toEqual(reports);
  expectMarked(
    lint(project),
    marks.filter(({ strict }) => !strict),
  );
});

test("each repair compiles, and ends its report", () => {
  expectRepairs(project, reports, 0, "--strict", "--bugs");
});

test("a wait is suggested only where no answer can equal the first value", () => {
  const own = reports.filter(
    ({ ruleId, file }) => ruleId === "tristate/no-premature-decision" && file === "src/pending.tsx",
  );
  expect(own.map(({ suggestions }) => suggestions !== undefined)).toEqual(
    own.map(({ messageId }) => messageId === "premature"),
  );
});

test("in a long-lived ESLint, a provider that comes to wait ends the claims below it", () => {
  const linter = linterFor({ engine: "native", root: project.root, preset: "bugs" });
  const isClaimed = () =>
    linter
      .verify(project.read("src/shared.tsx"), "src/shared.tsx")
      .some(({ message }) => message.startsWith("`who` is not known"));
  const session = project.read("src/session.tsx");
  onTestFinished(() => project.write({ "src/session.tsx": session }));
  expect(isClaimed()).toBe(true);
  project.write({
    "src/session.tsx": session.replace("{children}</Session>", "{!isBusy && children}</Session>"),
  });
  expect(isClaimed()).toBe(false);
});

test("no repair waits for a query that is switched off, or in a watcher that would not run again", () => {
  const findSuggestions = (text) => {
    const { file, line } = marks.findLast((it) => it.text.includes(text));
    return reports.find((it) => it.file === file && it.line === line).suggestions;
  };
  expect(findSuggestions("if (!data) return")[0].desc).toContain("if (isLoading)");
  expect(findSuggestions("if (!data.value)")).toBeUndefined();
});

test("rendered and parsed, each bug shows, and its repair ends it", () => {
  const run = (file) => JSON.parse(succeed(project.bin("tsx", file)).stdout);
  const own = reports.filter(({ file }) => file === "src/run.tsx");
  expect(run("src/run.tsx")).toEqual(["login", true]);
  expect(withSuggestions(project, own, 0, (copies) => copies.map(({ copy }) => run(copy)))).toEqual(
    [
      ["account", true],
      ["login", false],
    ],
  );
});

test.each([
  ["src/waits.tsx", ["login login", "login login", "login login"], "account login"],
  ["src/watchers.ts", [true, true], undefined],
])(
  "in %s, each wait lets a member in, and still sends a stranger away",
  (file, asReported, mended) => {
    const run = (name) => JSON.parse(succeed(project.bin("tsx", name)).stdout);
    const own = reports.filter((it) => it.file === file);
    expect(run(file)).toEqual(asReported);
    expect(
      withSuggestions(project, own, 0, (copies) => copies.map(({ copy }) => run(copy))),
    ).toEqual(
      mended ? asReported.map((_, index) => asReported.with(index, mended)) : [[false, true]],
    );
  },
);

test("a Vue child that would print `false`, and what Nuxt reads from outside, get no safe fix", () => {
  // Its declarations are enough, and its dependencies are many.
  const { stdout } = succeed(project.run("npm", "pack", "--silent", "nuxt@4.1.3"));
  fs.mkdirSync(project.path("node_modules/nuxt"));
  succeed(
    project.run("tar", "xzf", stdout.trim(), "-C", "node_modules/nuxt", "--strip-components=1"),
  );
  onTestFinished(() => fs.rmSync(project.path("src/vue.tsx")));
  project.write({
    "src/vue.tsx": `/** @jsxImportSource vue */
      import { useCookie } from "nuxt/app";
      export const Dot = (on: boolean | null) => <p>{on && <b />}</p>;
      export const read = () => (useCookie<boolean | null>("on").value ? 1 : 0);
      export const plain = (on: boolean | null) => (on ? 1 : 0);`,
  });
  const own = lint(project).filter(({ file }) => file === "src/vue.tsx");
  expect(own.map(({ fix }) => fix !== undefined)).toEqual([false, false, true]);
});
