import { describe, expect, inject, onTestFinished, test } from "vitest";
import { parseMarks } from "../support/marks.js";
import { tsconfig } from "../support/project.js";
import { consumer, documented, PNPM, succeed } from "./consumer.js";
import { startEditor } from "./language-server.js";
import { ESLINT, TYPESCRIPT } from "./versions.js";

// A line that ends in `← rule` must get one report from that rule, and no other line may get any.
const SCRIPTS = {
  "src/react.tsx": `import type { CheckedState } from "@radix-ui/react-checkbox";
import { type AriaAttributes, useMemo, useRef, useState } from "react";

export function Form(props: AriaAttributes & { checked: CheckedState; user: { age: number } | null }) {
  const [isOnline] = useState<boolean | null>(null);
  const [isOpen] = useState(false);
  const isMounted = useRef(false);
  const input = useRef<HTMLInputElement>(null);
  const isAdult = useMemo(() => props.user && props.user.age > 17, [props.user]);
  if (!isMounted) return null; // ← no-box-truthiness
  if (isMounted.current && input.current && isOpen && isAdult) input.current.focus();
  const icon = props.checked ? "tick" : "blank"; // ← no-truthiness
  const word = props["aria-checked"] ? "on" : "off"; // ← no-truthiness
  const mixed = props.checked === "indeterminate" ? "mixed" : props.checked;
  const dot = <i>{isOnline && <b />}</i>; // ← no-truthiness
  return <p title={icon + word} aria-checked={mixed}>{dot}</p>;
}
`,
  "src/signals.ts": `import * as angular from "@angular/core";
import * as preact from "@preact/signals-core";
import * as vue from "vue";

const [ref, shallow, derived] = [vue.ref(false), vue.shallowRef<boolean | null>(null), vue.computed(() => Date.now() > 0)];
const [signal, readOnly] = [preact.signal(false), preact.computed(() => Date.now() > 0)];
const [writable, computed, input] = [angular.signal(false), angular.computed(() => Date.now() > 0), angular.input(false)];
const model = angular.model(false);
declare const maybe: vue.MaybeRef<boolean>;

export const unread = [
  !ref, // ← no-box-truthiness
  !shallow, // ← no-box-truthiness
  !derived, // ← no-box-truthiness
  !signal, // ← no-box-truthiness
  !readOnly, // ← no-box-truthiness
  !writable, // ← no-box-truthiness
  !computed, // ← no-box-truthiness
  !input, // ← no-box-truthiness
  !model, // ← no-box-truthiness
  !maybe, // ← no-box-truthiness
  !matchMedia("print"), // ← no-box-truthiness
  !shallow.value, // ← no-truthiness
];
export const read = [!ref.value, !signal.value, !writable(), !vue.ref("text")];
export const compared = [ref === vue.ref(true), signal === readOnly, writable === computed];
`,
  "src/stored.ts": `import { useLocalStorage } from "@vueuse/core";

export const isOff = !useLocalStorage<boolean | null>("on", null).value; // ← no-truthiness
`,
  "src/protobuf.ts": `import type { BoolValue } from "@bufbuild/protobuf/wkt";
import type * as google from "google-protobuf/google/protobuf/wrappers_pb";

export const f = (a: BoolValue, b: google.BoolValue, c: google.BoolValue, unset?: google.BoolValue) => [
  a ? 1 : 0, // ← no-box-truthiness
  b ? 1 : 0, // ← no-box-truthiness
  b === c, // ← no-box-identity
  unset ? unset.getValue() : a.value,
];
export const g = (a: BoolValue, b: BoolValue) => a === b; // ← no-box-identity
`,
  "src/query.ts": `import { queryOptions, skipToken, type SkipToken, useQuery } from "@tanstack/react-query";

export const idOf = (id?: string): string | SkipToken => id ?? skipToken;
export const optionsOf = (id: string | typeof skipToken) =>
  queryOptions({ queryKey: ["user", id], queryFn: id === skipToken ? skipToken : () => Promise.resolve(id) });
export function useUser(id: string | undefined) {
  const options = optionsOf(id ? id : skipToken);
  const query = useQuery(options);
  const log = JSON.stringify([options, options.queryKey, query.data]);
  return options.queryFn && options.queryFn !== skipToken && !query.isPending ? log : null;
}
`,
  "src/plain.js": `/** @type {string | null} */
let proxy = null;
/** @param {() => string | null} find */
export const getProxy = (find) => (proxy ??= find()); // ← prefer-sentinel

/**
 * @param {boolean | null} consent
 * @param {(boolean | null)[]} marks
 */
export function f(consent, marks) {
  const given = marks.filter((mark) => mark); // ← no-truthiness
  const first = marks[0] == null; // ← no-loose-equality
  return !consent ? given : first; // ← no-truthiness
}
`,
};

const COMPONENTS = {
  "src/Form.vue": `<template>
  <p v-if="consent">😀 {{ !consent }}</p>
</template>

<script setup lang="ts">
import { ref } from "vue";
const consent = ref<boolean | null>(null);
const isOpen = ref(false);
const label = !consent.value ? "no" : "yes"; // ← no-truthiness
if (isOpen) console.log(label); // ← no-box-truthiness
</script>
`,
  "src/Form.svelte": `<h1>😀</h1>

<script lang="ts">
  let { consent }: { consent: boolean | null } = $props();
  const isUnknown = $derived(consent == null); // ← no-loose-equality
</script>

{#if consent} <!-- ← no-truthiness -->
  <p>{isUnknown}</p>
{/if}
<p title={!consent ? "no" : "yes"}></p> <!-- ← no-truthiness -->
`,
};

const project = consumer(
  [
    ...[inject("tarball"), ESLINT, TYPESCRIPT, "react@19.3.1", "@types/react@19.3.4"],
    ...[
      "@radix-ui/react-checkbox@1.4.6",
      "@tanstack/react-query@5.108.9",
      "@preact/signals-core@1.14.5",
    ],
    ...["vue@3.5.48", "vue-eslint-parser@10.5.1", "svelte@5.61.1", "svelte-eslint-parser@1.13.0"],
    ...[
      "eslint-plugin-vue@10.14.0",
      "eslint-plugin-svelte@3.24.1",
      "vscode-langservers-extracted@4.10.0",
      "vscode-jsonrpc@8",
    ],
    ...[
      "@vueuse/core@14",
      "@angular/core@22.3.4",
      "@bufbuild/protobuf@2.17.0",
      "google-protobuf@4.0.3",
    ],
    ...["@types/google-protobuf@3.15.12"],
  ],
  {
    "tsconfig.json": tsconfig(
      {
        jsx: "react-jsx",
        lib: ["es2023", "dom"],
        checkJs: true,
        allowJs: true,
        skipLibCheck: true,
        noEmit: true,
      },
      { include: ["src/**/*", "src/**/*.vue", "src/**/*.svelte"] },
    ),
  },
  // Under pnpm, a config can import only what the project itself has installed.
  PNPM,
);

const expectedOf = (files) =>
  parseMarks(files).map(({ file, line, rule }) => `${file}:${line} ${rule}`);

const compile = () => succeed(project.run("node", "node_modules/typescript/bin/tsc"));

test.each(["typed", "native"])("libraries and JSDoc, with configs.%s", (config) => {
  const withJavaScript = documented("docs/frameworks.md", "{js,");
  project.write({
    ...SCRIPTS,
    "eslint.config.js":
      config === "typed" ? withJavaScript : withJavaScript.replace("projectService: true", ""),
  });
  compile();
  expect(project.reports()).toEqual(expectedOf(SCRIPTS));
  expect(project.bin("eslint-plugin-tristate", "--diff", "src/stored.ts").stdout).toBe("");

  project.write({ "src/signals.ts": SCRIPTS["src/signals.ts"].replace(/.*!maybe.*\n/, "") });
  succeed(
    project.bin(
      "eslint-plugin-tristate",
      "--fix",
      "--unsafe",
      "--engine",
      config.replace("typed", "program"),
    ),
  );
  compile();
  expect(project.read("src/signals.ts")).toMatch(
    /!ref\.value,[^]*!signal\.value,[^]*!writable\(\),/,
  );
  expect(project.read("src/protobuf.ts")).toContain("b.getValue() === c.getValue()");
  expect(project.read("src/plain.js")).toContain("/** @type {string | null | typeof UNSET} */");
  succeed(project.run("node", "--check", "src/plain.js"));
});

test("Vue and Svelte components, on the program engine", () => {
  project.write({
    ...COMPONENTS,
    "eslint.config.js": documented("docs/frameworks.md", "vue-eslint-parser"),
  });
  const names = Object.keys(COMPONENTS).sort();
  expect(project.reports(...names)).toEqual(expectedOf(COMPONENTS));
  expect(project.reports("--fix", ...names)).toEqual(["src/Form.vue:10 no-box-truthiness"]);
  expect(names.map((name) => project.read(name))).toEqual([
    COMPONENTS["src/Form.svelte"]
      .replace("== null", "=== null")
      .replace("#if consent", "#if consent === true")
      .replace("!consent", "consent !== true"),
    COMPONENTS["src/Form.vue"].replace("!consent.value", "consent.value !== true"),
  ]);
});

describe("components, with the plugin's own configs", () => {
  const CONFIG = documented("docs/frameworks.md", "[native, vue, svelte, recommended]");
  const FILES = {
    "src/Form.vue": COMPONENTS["src/Form.vue"]
      .replace(
        "</p>",
        `</p> <!-- ← no-truthiness -->
  <!-- eslint-disable-next-line tristate/no-truthiness, vue/no-v-html -->
  <b v-if="consent" v-html="label" />`,
      )
      .replace("{{ !consent }}", ""),
    "src/Form.svelte": COMPONENTS["src/Form.svelte"],
  };
  const names = Object.keys(FILES).sort();
  const IMPORTS =
    'import theirVue from "eslint-plugin-vue";\nimport theirSvelte from "eslint-plugin-svelte";\n';
  const THEIRS = `theirVue.configs["flat/base"], theirSvelte.configs.base,
    { files: ["**/*.vue"], rules: { "vue/no-v-html": "error", "vue/no-unused-vars": "error" } }`;
  const TYPED = `{ languageOptions: { parserOptions: { projectService: true, extraFileExtensions: [".vue", ".svelte"] } } }`;

  test.each([
    ["alone", CONFIG],
    [
      "after the frameworks' plugins",
      IMPORTS + CONFIG.replace("defineConfig({", `defineConfig(${THEIRS}, {`),
    ],
    ["before them", IMPORTS + CONFIG.replace(/\}\);\s*$/, `}, ${THEIRS});`)],
    ["beside typed linting", CONFIG.replace(/\}\);\s*$/, `}, ${TYPED});`)],
  ])("%s", (_, config) => {
    project.write({ ...FILES, "eslint.config.js": config });
    expect(project.reports(...names)).toEqual(expectedOf(FILES));
    expect(project.reports("--fix", ...names)).toEqual(["src/Form.vue:12 no-box-truthiness"]);
    expect(project.read("src/Form.vue")).toContain('<p v-if="consent === true">');
    expect(project.read("src/Form.svelte")).toContain("{#if consent === true}");
  });

  test("a Vue template gets its warning and its fix on save, also before the edit is saved", async () => {
    const saved = `<script setup lang="ts">\ndefineProps<{ on: boolean }>();\n</script>\n<template>😀<p v-if="!on" /></template>\n`;
    const edited = saved.replace("boolean", "boolean | null");
    project.write({ "src/Edited.vue": saved, "eslint.config.js": CONFIG });
    const editor = await startEditor(project);
    onTestFinished(editor.stop);
    const file = editor.open("src/Edited.vue");
    expect(await file.diagnostics()).toEqual([]);
    await file.type(edited);
    expect((await file.diagnostics()).map(({ range }) => file.textIn(range))).toEqual(["on"]);
    expect(await file.fixOnSave()).toBe(edited.replace("!on", "on !== true"));

    await file.type(edited.replace("!on", "!on &&"));
    expect((await file.diagnostics()).map(({ message }) => message)).toEqual([
      expect.stringContaining("no types for this file"),
    ]);
    await file.type(saved);
    expect(await file.diagnostics()).toEqual([]);
    expect(editor.errors).toEqual([]);
  });
});
