import { pathToFileURL } from "node:url";
import ts from "typescript";
import { expect, test } from "vitest";
import { createSSRApp } from "vue";
import { compileScript, compileTemplate, parse } from "vue/compiler-sfc";
import { renderToString } from "vue/server-renderer";
import { componentProject, lintProject, vue } from "../support/components.js";
import { applyEdits } from "../support/lint.js";

const show = (script, read = "shown") => vue(script, `{{ String(${read}) }}`);
const TYPED = "defineProps<{ wrap?: boolean }>()";
const options = (body, read = "shown") =>
  `<script lang="ts">\nimport { defineComponent } from "vue";\nexport default defineComponent({ ${body} });\n</script>\n<template>{{ String(${read}) }}</template>`;

// With no props given, each is meant to show `true`.
const CAST = {
  property: show(`const props = ${TYPED};\nconst shown = props.wrap ?? true;`),
  template: show(TYPED, "wrap ?? true"),
  dollarProps: show(TYPED, "$props.wrap ?? true"),
  strictTest: show(TYPED, "wrap === undefined"),
  looseTest: show(TYPED, "wrap == null"),
  typeofTest: show(TYPED, "typeof wrap === 'undefined'"),
  booleanTest: show(TYPED, "typeof wrap !== 'boolean'"),
  commented: show(
    "withDefaults(defineProps<{ wrap?: boolean; n?: number }>(), {\n  n: 1, // in pixels\n});",
    "wrap ?? true",
  ),
  otherFallback: show("defineProps<{ wrap?: boolean }>();\nconst usual = true;", "wrap ?? usual"),
  withText: show("defineProps<{ wrap?: boolean | string }>();", "wrap ?? true"),
  alias: show(
    "type Flag = boolean;\ninterface Props { wrap?: Flag }\ndefineProps<Props>();",
    "wrap ?? true",
  ),
  otherDefaults: show(
    "withDefaults(defineProps<{ wrap?: boolean; n?: number }>(), {\n  n: 1,\n});",
    "wrap ?? true",
  ),
  destructured: show(`const { wrap } = ${TYPED};\nconst shown = wrap ?? true;`),
  destructuredInTemplate: show(`const { wrap: own } = ${TYPED};`, "own ?? true"),
  leftOutOfPattern: show(
    "const { n } = defineProps<{ wrap?: boolean; n?: number }>();",
    "wrap ?? true",
  ),
  lateDefault: show(`const props = ${TYPED};\nconst { wrap: shown = true } = props;`),
  toRefs: show(
    `import { toRefs } from "vue";\nconst props = ${TYPED};\nconst { wrap } = toRefs(props);\nconst shown = wrap.value ?? true;`,
  ),
  runtime: show("const props = defineProps({ wrap: Boolean });\nconst shown = props.wrap ?? true;"),
  runtimeList: show("defineProps({ wrap: [String, Boolean] });", "wrap ?? true"),
  runtimeOptions: show(
    "defineProps({ wrap: { type: Boolean, required: false } });",
    "wrap ?? true",
  ),
  model: show("const on = defineModel<boolean>();\nconst shown = on.value ?? true;"),
  namedModel: show('const on = defineModel<boolean>("on");', "on === undefined"),
  runtimeModel: show("const on = defineModel({ type: Boolean });", "on ?? true"),
  optionsApi: options(
    "props: { wrap: Boolean }, computed: { shown() { return this.wrap ?? true; } }",
  ),
  optionsTemplate: options("props: { wrap: Boolean }", "wrap ?? true"),
  setup: options("props: { wrap: Boolean }, setup: (props) => ({ shown: props.wrap ?? true })"),
};

const SOUND = {
  defaulted: show(`withDefaults(${TYPED}, { wrap: true });`, "wrap ?? true"),
  undefinedDefault: show(`withDefaults(${TYPED}, { wrap: undefined });`, "wrap ?? true"),
  patternDefault: show(`const { wrap = undefined } = ${TYPED};`, "wrap ?? true"),
  runtimeDefault: show(
    "defineProps({ wrap: { type: Boolean, default: undefined } });",
    "wrap ?? true",
  ),
  modelDefault: show("const on = defineModel<boolean>({ default: undefined });", "on ?? true"),
  text: show("defineProps<{ wrap?: string }>();", "wrap ?? true"),
  untyped: show('defineProps(["wrap"]);', "wrap ?? true"),
  falseFallback: show(TYPED, "!(wrap ?? false)"),
  falseBranch: show(TYPED, "!(wrap === undefined ? false : wrap)"),
  requiredToo: show(TYPED, "!(wrap !== undefined && wrap)"),
  plainTest: show("const on = defineModel<boolean>();\nconst shown = !on.value;", "shown && !on"),
  inherited: show(
    "interface Base { wrap?: boolean }\ninterface Props extends /* @vue-ignore */ Base {}\nconst props = defineProps<Props>();",
    "props.wrap ?? true",
  ),
  otherObject: show(`${TYPED};\nconst copy: { wrap?: boolean } = {};`, "copy.wrap ?? true"),
  shadowed: vue(
    `${TYPED};\nconst all: (boolean | undefined)[] = [undefined];`,
    '<template v-for="wrap in all">{{ String(wrap ?? true) }}</template>',
  ),
};

const asFiles = (forms) =>
  Object.fromEntries(Object.entries(forms).map(([name, text]) => [`${name}.vue`, text]));

/** What the real Vue shows for a component that is given no props. */
async function render(project, name, text) {
  const { descriptor } = parse(text);
  const script = compileScript(descriptor, {
    id: name,
    inlineTemplate: true,
    genDefaultAs: "main",
  });
  const template = descriptor.scriptSetup
    ? ""
    : `${compileTemplate({ id: name, filename: name, source: descriptor.template.content }).code}\nmain.render = render;`;
  const code = `${script.content}\n${template}\nexport default main;`;
  project.write({ [`${name}.mjs`]: ts.transpile(code, { target: "esnext", module: "esnext" }) });
  const { default: component } = await import(pathToFileURL(project.path(`${name}.mjs`)).href);
  return (await renderToString(createSSRApp(component))).replace(/<!--.*?-->/g, "").trim();
}

test("each form of the Boolean cast is reported, and its suggestion changes what Vue renders", async () => {
  const project = componentProject(asFiles(CAST));
  const { reports } = lintProject(project, "--strict");
  expect(reports.map(({ file, messageId }) => `${file} ${messageId}`)).toEqual(
    Object.keys(CAST)
      .map((it) => `${it}.vue cast`)
      .sort(),
  );
  for (const { file, fix, suggestions } of reports) {
    const repaired = applyEdits(project.read(file), [suggestions[0].fix]);
    const shown = [
      await render(project, `${file}.before`, project.read(file)),
      await render(project, file, repaired),
    ];
    expect([file, fix, ...shown]).toEqual([file, undefined, "false", "true"]);
    project.write({ [file]: repaired });
  }
  expect(project.read("commented.vue")).toContain("n: 1, // in pixels\n  wrap: true,\n");
  const after = lintProject(project, "--ignore", "*.mjs");
  expect(after.reports).toEqual([]);
  expect(after.stderr).toContain(`checked ${reports.length} files`);
});

test("a prop that a parent gives `undefined` is not cast", () => {
  const project = componentProject({
    "Child.vue": show(TYPED, "wrap ?? true"),
    "Parent.vue": vue(
      'import Child from "./Child.vue";\ndeclare const view: { wraps?: boolean };',
      '<Child :wrap="view.wraps" />',
    ),
  });
  expect(lintProject(project).reports).toEqual([]);
});

test("each suggestion compiles, and one that would not is left out", () => {
  const unfit = {
    needed: show(`const props = ${TYPED};\nconst on: boolean = props.wrap;`, "wrap === undefined"),
    inRest: show(
      "const { n, ...rest } = defineProps<{ wrap?: boolean; n?: 1 }>();",
      "wrap ?? true",
    ),
  };
  const project = componentProject(asFiles({ ...CAST, ...unfit }));
  // The command line compiles what it would write, and names what it leaves out.
  const { reports, stderr } = lintProject(project, "--fix", "--unsafe");
  expect(stderr).not.toContain("left out");
  expect(reports.map(({ file }) => file)).toEqual(["inRest.vue", "needed.vue"]);
});

test("a prop that is not cast, or whose `false` is wanted, is left alone", async () => {
  const project = componentProject(asFiles(SOUND));
  const { reports, stderr } = lintProject(project, "--strict");
  expect(reports).toEqual([]);
  expect(stderr).toContain(`checked ${Object.keys(SOUND).length} files`);
  for (const [name, text] of Object.entries(SOUND))
    expect([name, await render(project, name, text)]).toEqual([name, "true"]);
});

test("a fallback for `null`, and `|| true`, get one report at most", () => {
  const project = componentProject({
    "Nullable.vue": show("defineProps<{ wrap?: boolean | null }>();", "wrap ?? true"),
    "Or.vue": show("const on = defineModel<boolean>();", "on || true"),
  });
  expect(lintProject(project).reports.map(({ file, messageId }) => `${file} ${messageId}`)).toEqual(
    ["Or.vue cast"],
  );
});
