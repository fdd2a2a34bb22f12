import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { componentProject, lintProject, vue } from "../support/components.js";
import { applyEdits } from "../support/lint.js";
import { expectMarked, readMarks } from "../support/marks.js";
import { EXPLICIT, ROOT, SLOPPY, tsconfig } from "../support/project.js";

const FIXTURES = `${ROOT}/tests/fixtures/components/src`;

function withFixtures(save = (text) => text) {
  const read = (name) => [`src/${name}`, save(fs.readFileSync(`${FIXTURES}/${name}`, "utf8"))];
  return componentProject(Object.fromEntries(fs.readdirSync(FIXTURES).map(read)));
}

const SLOPPY_VUE = vue("defineProps<{ on: boolean | null }>();", '<p v-if="on" />');

test.each([
  ["as they are", (text) => text],
  ["with a byte-order mark and CRLF", (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`],
])("scripts and templates are reported and fixed, %s", (_, save) => {
  const project = withFixtures(save);
  const marks = readMarks(project);
  const { reports, stderr } = lintProject(project);
  expectMarked(reports, marks);
  expect(stderr).toMatch(/checked 9 files in 1 project on the native engine\.\n$/);

  lintProject(project, "--fix");
  readMarks(project).forEach(({ text }, index) => {
    const { fixed, text: before } = marks[index];
    if (fixed) expect(text.split("←")[0]).toContain(fixed);
    else expect(text).toBe(before);
  });
});

test("a suggestion keeps to the quotes of its attribute, and none breaks one that has none", () => {
  const script =
    'defineProps<{ on: boolean | "mixed"; off: boolean | "false" | "true"; n: boolean | null }>();';
  const text = vue(script, `<p v-if="off" /><p v-if='off' /><p v-if=n />`);
  const { reports } = lintProject(componentProject({ "A.vue": text }));
  const [double, single, bare] = reports.map(
    ({ fix, suggestions = [] }) => fix ?? suggestions[0]?.fix,
  );
  expect(applyEdits(text, [double, single])).toContain(
    `<p v-if="off === true || off === 'true'" /><p v-if='off === true || off === "true"' />`,
  );
  expect([reports.length, bare.text]).toEqual([3, "/** @nullAs false */ "]);
});

test("a fix at the end of a script adds no semicolon", () => {
  const text = vue("const props = defineProps<{ on: boolean | null }>()\nconst off = !props.on");
  const project = componentProject({ "A.vue": text });
  lintProject(project, "--fix");
  expect(project.read("A.vue")).toBe(text.replace("!props.on", "props.on !== true"));
});

test("the audit counts each read in a template once, at its place", () => {
  const project = componentProject({
    "task.ts": "export interface Task { done: boolean | null }",
    "A.vue": vue(
      'import type { Task } from "./task";\nimport B from "./B.vue";\ndefineProps<{ task: Task }>();',
      '<B v-if="task.done" @click="() => {}" />\n<B v-show="task.done" :on="task.done ?? true" />',
    ),
    "B.vue": vue("defineProps<{ on?: boolean }>();"),
    "C.svelte": `<script lang="ts">\nlet { task }: { task: import("./task").Task } = $props();\n</script>\n{#if task.done === null}?{/if}`,
  });
  const [entry, other] = JSON.parse(project.cli("--audit", "--format=json").stdout);
  expect(other).toBeUndefined();
  expect(entry.reads.map((it) => `${it.file}:${it.line}:${it.column} ${it.nullAs}`)).toEqual([
    "A.vue:8:10 false",
    "A.vue:9:12 false",
    "A.vue:9:28 true",
    "C.svelte:4:6 null",
  ]);
});

test.each([
  ["B.vue", vue('import { pick } from "./A.vue";', "{{ pick(null) satisfies true | 0 }}")],
  [
    "B.svelte",
    '<script lang="ts">import { pick } from "./A.vue";</script>{pick(null) satisfies true | 0}',
  ],
])("a fix that would add an error to the template of %s is left out", (name, text) => {
  const picker = "export function pick(x: boolean | null) {\n  if (x) return x;\n  return 0;\n}\n";
  const component = (rest) => `<script lang="ts">\n${picker}${rest}</script>`;
  const project = componentProject({ "A.vue": component(SLOPPY), [name]: text });
  const { stderr } = lintProject(project, "--fix", "--unsafe");
  expect(project.read("A.vue")).toBe(component(EXPLICIT));
  expect(stderr).toContain(`at A.vue:3:7, which would add an error to ${name}`);
});

test("a component that cannot be mapped is named with the cause, and left as it is", () => {
  const sloppy = `<script setup lang="ts">\n${SLOPPY.replace("export ", "")}</script>\n`;
  const files = {
    "Pug.vue": `${sloppy}<template lang="pug">\np hello\n</template>`,
    "Open.vue": `${sloppy}<template><p><b></p></template>`,
    "Half.vue": `${sloppy}<template><p v-if="f +" /></template>`,
    "Half.svelte": `${sloppy.replace("setup ", "")}{#if f}`,
  };
  const project = componentProject({ ...files, "Whole.vue": SLOPPY_VUE });
  const { stderr, status } = lintProject(project, "--fix");
  expect(status).toBe(0);
  expect(stderr).toContain("checked 1 file in 1 project on the native engine, and skipped 4 files");
  expect(stderr).toContain("1 component (its template is in pug): Pug.vue");
  expect(stderr).toContain("(Element is missing end tag): Open.vue");
  expect(stderr).toMatch(/expected\): Half\.vue/);
  expect(stderr).toContain("(Block was left open): Half.svelte");
  expect(stderr).toMatch(/3 files did not parse/);
  for (const [name, text] of Object.entries(files)) expect(project.read(name)).toBe(text);
  expect(project.read("Whole.vue")).toContain("on === true");
});

test.each([
  [[], [], "1 Vue component, since Vue 3 or later is not installed"],
  [["svelte"], [], "1 Vue component, since Vue 3 or later is not installed"],
  [["vue"], ["--engine", "program"], "1 component, which the program engine cannot read"],
])("with %j installed and %j, a component is skipped and counted", (frameworks, flags, note) => {
  const project = componentProject({ "A.vue": SLOPPY_VUE, "a.ts": SLOPPY }, frameworks);
  const { reports, stderr } = lintProject(project, ...flags);
  expect(reports.map(({ file }) => file)).toEqual(["a.ts"]);
  expect(stderr).toContain(note);
});

describe("a content mapper that the project declares", () => {
  const contentMappers = [
    { package: "theirs", extensions: [".vue", ".note"] },
    { package: "missing", extensions: [".other"] },
  ];
  const declaring = (options) => tsconfig(options, { contentMappers });
  const exec = [process.execPath, "-e", 'fs.writeFileSync("../../ran", "")'];
  const COMMON = {
    "node_modules/theirs/package.json": JSON.stringify({
      name: "theirs",
      version: "1.0.0",
      typescript: { contentMapper: { exec, dynamicConfig: true } },
    }),
    "app/a.ts": `import "./a.note";\nimport "../lib/b";\n${SLOPPY}`,
    "app/a.note": "",
    "app/A.vue": SLOPPY_VUE,
    "lib/b.ts": 'import "./b.note";',
    "lib/b.note": "",
  };
  const referring = { "app/tsconfig.json": tsconfig({}, { references: [{ path: "../lib" }] }) };
  const LAYOUTS = {
    "in its tsconfig": { "tsconfig.json": declaring() },
    "through extends": {
      "tsconfig.json": '{ "extends": "./base.json" }',
      "base.json": declaring(),
    },
    "in a reference": { ...referring, "lib/tsconfig.json": declaring({ composite: true }) },
    "in a reference with a syntax error": {
      ...referring,
      "lib/tsconfig.json": `${declaring({ composite: true })} }`,
    },
  };

  test.each(Object.keys(LAYOUTS))("is never run: %s", (name) => {
    for (const frameworks of [["vue"], []]) {
      const project = componentProject({ ...COMMON, ...LAYOUTS[name] }, frameworks);
      lintProject(project, "app", "--fix");
      expect(fs.existsSync(project.path("ran"))).toBe(false);
      expect(project.read("app/a.ts")).toContain("x === true");
      expect(project.read("app/A.vue").includes("on === true")).toBe(frameworks.length > 0);
    }
  });

  test("would be by a compiler that is allowed to", () => {
    const project = componentProject({
      ...COMMON,
      "tsconfig.json": tsconfig({ noEmit: true }, { contentMappers: contentMappers.slice(0, 1) }),
    });
    project.node("node_modules/@typescript/native/bin/tsc", "--runExternalCode");
    expect(fs.existsSync(project.path("ran"))).toBe(true);
  });
});
