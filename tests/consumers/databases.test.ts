import fs from "node:fs";
import { beforeAll, expect, inject, onTestFinished, test, vi } from "vitest";
import { asMarkedFiles } from "../support/examples.js";
import { expectMarked, readMarks } from "../support/marks.js";
import { projectAt, ROOT, tsconfig } from "../support/project.js";
import { consumer, succeed } from "./consumer.js";
import { compile, expectRepairs, lint, withSuggestions } from "./marks.js";
import { TYPESCRIPT } from "./versions.js";

const options = {
  target: "es2022",
  types: ["node"],
  skipLibCheck: true,
  noEmit: true,
  experimentalDecorators: true,
  paths: { "#database": ["./generated/current/client.ts"] },
};
const project = consumer(
  [
    ...[inject("tarball"), TYPESCRIPT, "--ignore-scripts", "tsx@4.23.16", "@types/node@20.19.43"],
    ...["prisma@7.10.1", "@prisma/client@7.10.1", "@prisma/adapter-libsql@7.10.1", "sql.js@1.17.0"],
    ...[
      "drizzle-orm@0.45.4",
      "kysely@0.28.21",
      "typeorm@0.3.31",
      "zod@4.6.7",
      "@trpc/server@11.37.2",
      "@supabase/supabase-js@2.109.0",
      "mongoose@8.24.15",
      "@types/express@5.0.6",
      "@nestjs/common@11.2.14",
    ],
  ],
  { "tsconfig.json": tsconfig(options, { include: ["src"] }) },
);
const copySources = () =>
  fs.cpSync(`${ROOT}/tests/fixtures/databases`, project.root, { recursive: true });

let marks, reports, notesBeforeGenerating;
beforeAll(() => {
  project.write({ "src/bare.ts": 'export { PrismaClient } from "@prisma/client";' });
  notesBeforeGenerating = project.bin("eslint-plugin-tristate").stderr;
  fs.rmSync(project.path("src/bare.ts"));
  copySources();
  project.write(asMarkedFiles("no-vanishing-filter", "no-null-blind-filter"));
  // Generating a client needs no engine, but Prisma would download one unless it is given a path.
  vi.stubEnv("PRISMA_SCHEMA_ENGINE_BINARY", process.execPath);
  vi.stubEnv("CHECKPOINT_DISABLE", "1");
  succeed(project.bin("prisma", "generate"));
  succeed(project.bin("prisma", "generate", "--schema", "documents.prisma"));
  compile(project);
  marks = readMarks(project);
  reports = lint(project, "--strict");
});

const getRecommended = () => marks.filter(({ strict }) => !strict);

test("the summary names a client that is not generated", () => {
  expect(notesBeforeGenerating).toContain("The database rules are off for the Prisma client");
  expect(notesBeforeGenerating).toMatch(/generate:\n {2}- @prisma\/client \(1 file\)/);
});

test("each marked line has its report, on both engines", () => {
  expectMarked(reports, marks);
  expect(lint(project, "--strict", "--engine", "program")).toEqual(reports);
  expectMarked(lint(project), getRecommended());
});

test("oxlint reports the same", () => {
  const { rules } = JSON.parse(
    project.read("node_modules/eslint-plugin-tristate/dist/oxlint/recommended.json"),
  );
  project.write({
    ".oxlintrc.json": JSON.stringify({
      categories: { correctness: "off" },
      jsPlugins: ["eslint-plugin-tristate"],
      rules,
    }),
  });
  const { stdout } = project.run(`${ROOT}/node_modules/.bin/oxlint`, "--format=json", "src");
  const found = JSON.parse(stdout).diagnostics.map(
    ({ filename, labels, code }) => `${filename}:${labels[0].span.line} ${code}`,
  );
  expect(found.sort()).toEqual(
    getRecommended()
      .map(({ file, line, rule }) => `${file}:${line} tristate(${rule})`)
      .sort(),
  );
});

test.each([0, 1])("suggestion %d of each claim compiles, and ends its report", (nth) => {
  // A guard would have to call a helper a second time, or would stop the other choices of an `$or`.
  const isChoice = ({ file, line }) => project.read(file).split("\n")[line - 1].includes("$or");
  const claims = reports.filter(
    (it) => /filter|merged/.test(it.ruleId) && !/^When `\w+\(/.test(it.message) && !isChoice(it),
  );
  expect(claims.filter(({ suggestions }) => !suggestions?.length)).toEqual([]);
  expectRepairs(project, claims, nth, "--strict");
});

test("on a real database, the repairs change the rows as they say", () => {
  const run = (file) => JSON.parse(succeed(project.bin("tsx", file)).stdout);
  const own = reports.filter(({ file }) => file === "src/run.ts");
  const asReported = run("src/run.ts");
  const names = Object.keys(asReported);
  const [first, second] = [0, 1].map((nth) =>
    withSuggestions(project, own, nth, (copies) => {
      const getName = (line) => names[own.findIndex((it) => it.line === line)];
      return Object.fromEntries(
        copies.map(({ copy, line }) => [getName(line), run(copy)[getName(line)]]),
      );
    }),
  );
  expect(
    Object.fromEntries(names.map((it) => [it, [asReported[it], first[it], second[it]]])),
  ).toEqual({
    "Prisma, negation": ["off", "off", "off,null"],
    "Prisma, key": ["on,off,null", "Error: parentId is missing", "null"],
    "Drizzle, negation": ["off", "off", "off,null"],
    "Drizzle, delete": ["on,off,null", "Error: The filter is empty", undefined],
    "TypeORM, negation": ["off", "off", "off,null"],
    "TypeORM, key": ["on,off,null", "Error: parentId is missing", "null"],
    "Kysely, negation": ["off", "off", "off,null"],
    "Kysely, null": ["", "null", undefined],
    "Kysely, maybe null": ["", "Error: parentId is missing", "null"],
    "Kysely, object": ["on,off,null", "Error: id is missing", undefined],
    "Prisma, optional flag": ["on,off,null", "on,off,null", "on,off,null"],
    "Prisma, relation": ["off", "off", "off,null"],
    "Prisma, nested": ["on,off,null", "Error: id is missing", undefined],
    "Drizzle, update": ["off", "off", undefined],
  });
});

test("Supabase and Mongoose send what the claims say, and what the repairs say", () => {
  const run = (file) => JSON.parse(succeed(project.bin("tsx", file)).stdout);
  const own = reports.filter(({ file }) => file === "src/sent.ts");
  const runRepaired = (nth) =>
    withSuggestions(project, own, nth, (copies) =>
      copies.map(({ copy }, index) => run(copy)[index]),
    );
  expect(run("src/sent.ts")).toEqual(["?select=id&lent=neq.true", "?title=eq.a", '{"token":null}']);
  expect(runRepaired(0)).toEqual([
    "?select=id&lent=eq.false",
    "Error: id is missing",
    "Error: token is missing",
  ]);
  expect(runRepaired(1)).toEqual(["?select=id&lent=not.is.true"]);
});

test("no suggestion for a write matches NULL, or takes the NULL rows in", () => {
  const writes = marks.filter(
    ({ text, rule }) => rule === "no-null-blind-filter" && /delete|update/.test(text),
  );
  const labels = writes.map(({ file, line }) =>
    reports
      .find((it) => it.file === file && it.line === line)
      .suggestions.map(({ desc }) => desc.replace(/.*`: /, ""))
      .join(),
  );
  expect(new Set(labels)).toEqual(
    new Set(["leaves the NULL rows out, as today.", "stops before the query runs."]),
  );
});

test("--fix writes plain comparisons on typed rows, and changes no claim", () => {
  onTestFinished(copySources);
  lint(project, "--fix");
  for (const { file, line, text, fixed } of marks) {
    const [code] = project.read(file).split("\n")[line - 1].split("//");
    expect(code).toContain(fixed ?? text.split("//")[0]);
  }
});

test("the audit lists each reported read under its column", () => {
  const { stdout } = project.bin("eslint-plugin-tristate", "--audit", "--format=json", "src");
  const entries = JSON.parse(stdout);
  const listed = entries.flatMap(({ reads }) => reads.map(({ file, line }) => `${file}:${line}`));
  const reads = getRecommended().filter(({ rule }) => /truthiness|default/.test(rule));
  expect(listed).toEqual(expect.arrayContaining(reads.map(({ file, line }) => `${file}:${line}`)));
  const muted = entries.filter(({ name }) => name === "muted");
  expect(muted.map(({ nullAs, reads }) => [nullAs, reads.length])).toEqual([
    [true, 1],
    [false, 4],
  ]);
});

test("a tag goes into the Prisma schema, and holds once the client is generated again", () => {
  const schema = `generator client {
  provider = "prisma-client"
  output   = "../generated"
}
generator older {
  provider = "prisma-client-js"
  output   = "../older"
}
datasource db {
  provider = "sqlite"
}
model Product {
  id     String   @id
  /// Set by hand.
  hidden Boolean?
  rated  Boolean? // Null until someone has.
}
`.replaceAll("\n", "\r\n");
  const read = (client) => `import type { Product } from "../${client}";
    export const f = (it: Product) => [!it.hidden, !it.rated];`;
  const app = projectAt(project.path("tagged")).write({
    "tsconfig.json": tsconfig(options, { include: ["src"] }),
    "prisma/schema.prisma": schema,
    "src/a.ts": read("generated/client"),
    "src/b.ts": read("older"),
  });
  onTestFinished(app.remove);
  const run = (name, ...args) => app.run(project.path(`node_modules/.bin/${name}`), ...args);
  const listPlaces = () => run("eslint-plugin-tristate").stdout.match(/(?<=Declared at )\S+/g);
  vi.stubEnv("PRISMA_SCHEMA_ENGINE_BINARY", process.execPath);
  vi.stubEnv("CHECKPOINT_DISABLE", "1");
  succeed(run("prisma", "generate"));
  expect(listPlaces()).toEqual([15, 16, 15, 16].map((it) => `prisma/schema.prisma:${it}`));

  const tagged = schema.replace("  hidden", "  /// @nullAs false\r\n  hidden");
  for (let times = 0; times < 2; times++) {
    expect(succeed(run("eslint-plugin-tristate", "--audit", "--fix")).stderr).toContain(
      "prisma generate",
    );
    expect(app.read("prisma/schema.prisma")).toBe(tagged);
  }
  succeed(run("prisma", "generate"));
  expect(listPlaces()).toEqual(Array(2).fill("prisma/schema.prisma:17"));
});

test("TypeORM's reads are silent where it is set to throw, and at a version that is not known", () => {
  const listRules = () => [
    ...new Set(
      lint(project)
        .filter(({ file }) => file === "src/typeorm.ts")
        .map(({ ruleId }) => ruleId),
    ),
  ];
  const manifest = "node_modules/typeorm/package.json";
  const installed = project.read(manifest);
  onTestFinished(() => project.write({ [manifest]: installed }));
  const withoutVanishing = ["tristate/no-null-blind-filter", "tristate/no-merged-nullish"];

  project.write({
    "src/strict.ts": 'export default { invalidWhereValuesBehavior: { undefined: "throw" } };',
  });
  expect(listRules()).toEqual(withoutVanishing);
  fs.rmSync(project.path("src/strict.ts"));
  project.write({ [manifest]: installed.replace('"0.3.31"', '"1.1.4"') });
  expect(listRules()).toEqual(withoutVanishing);
  project.write({
    "src/strict.ts": 'export default { invalidWhereValuesBehavior: { undefined: "ignore" } };',
  });
  expect(listRules()).toContain("tristate/no-vanishing-filter");
  fs.rmSync(project.path("src/strict.ts"));
  project.write({ [manifest]: installed.replace('"0.3.31"', '"2.0.0"') });
  expect(listRules()).not.toContain("tristate/no-null-blind-filter");
  expect(project.bin("eslint-plugin-tristate").stderr).toContain("typeorm 2.0.0");
});

test("a filter that can be empty is reported, and no repair takes a key that a spread may give", () => {
  onTestFinished(() => fs.rmSync(project.path("src/spreads.ts")));
  project.write({
    "src/spreads.ts": `import type { PrismaClient } from "#database";
      declare const db: PrismaClient, query: { shopId?: string };
      const search = { OR: [{ id: "a" }] };
      db.product.deleteMany({ where: query });
      db.product.count({ where: { ...search, hidden: { not: true } } });`,
  });
  const [empty, negation] = lint(project).filter(({ file }) => file === "src/spreads.ts");
  expect(empty.ruleId).toBe("tristate/no-vanishing-filter");
  expect(negation.suggestions[1].fix.text).toMatch(/^AND: \{ OR: /);
});
