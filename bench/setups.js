import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../scripts/corpus-packages.js";

const imported = (name, file) => `import ${name} from ${JSON.stringify(pathToFileURL(file).href)};`;
const pluginIn = (checkout) => path.join(checkout, "dist/src/index.js");
const TSESLINT = imported(
  "tseslint",
  path.join(ROOT, "node_modules/typescript-eslint/dist/index.js"),
);
const PEER_RULE = "strict-boolean-expressions";
const TYPED = `{ files: ["**/*.{ts,tsx}"], languageOptions: { parserOptions: { projectService: true } } }`;

function eslint(name, config, checkout = ROOT) {
  return ({ folder, files }) => {
    const file = path.join(folder, `${name}.config.mjs`);
    const imports = [
      config.includes("tseslint") && TSESLINT,
      config.includes("tristate") && imported("tristate", pluginIn(checkout)),
    ];
    fs.writeFileSync(file, `${imports.filter(Boolean).join("\n")}\nexport default ${config};\n`);
    // The parser overflows the default stack on a chain of a thousand operands.
    const node = ["--stack-size=4000", "--max-old-space-size=8192"];
    const bin = path.join(ROOT, "node_modules/eslint/bin/eslint.js");
    return [...node, bin, "--config", file, "--no-inline-config", "--format=json", ...files];
  };
}

function oxlint(name, config, ...flags) {
  return ({ folder, files }) => {
    const file = path.join(folder, `${name}.oxlintrc.json`);
    fs.writeFileSync(file, JSON.stringify({ categories: { correctness: "off" }, ...config }));
    const bin = path.join(ROOT, "node_modules/oxlint/bin/oxlint");
    return [bin, "--config", file, "--disable-nested-config", "--format=json", ...flags, ...files];
  };
}

export const commandLine =
  (...flags) =>
  ({ within = ".", leftOut = [] } = {}) => [
    path.join(ROOT, "dist/src/cli/main.js"),
    within,
    "--no-config-lookup",
    "--format=json",
    ...flags,
    ...leftOut.flatMap((folder) => ["--ignore", `./${folder}/**`]),
  ];

const CACHE = "node_modules/.cache/eslint-plugin-tristate";
const foldersOf = (file) =>
  file === path.dirname(file) ? [file] : [file, ...foldersOf(path.dirname(file))];

function withoutCache(subject) {
  for (const folder of foldersOf(subject.within))
    fs.rmSync(path.join(subject.folder, path.dirname(folder), CACHE), {
      recursive: true,
      force: true,
    });
  return commandLine()(subject);
}

const ours = (engine) => `[tristate.configs.${engine}, tristate.configs.recommended]`;
// This rule overflows the stack on effect.
const OVERFLOWS = `{ rules: { "@typescript-eslint/no-unsafe-class-instance-assignment": "off" } }`;
const STRICT_TYPES = `...tseslint.configs.strictTypeChecked, ${TYPED}, ${OVERFLOWS}`;
const VUE_OPTIONS = `{ parser: tristate.parser, projectService: true, extraFileExtensions: [".vue"] }`;
const VUE_PROGRAM = `[tristate.configs.recommended, ${[
  ["ts", "tristate.parser"],
  ["vue", "tristate.configs.vue.languageOptions.parser"],
].map(
  ([extension, parser]) =>
    `{ files: ["**/*.${extension}"], languageOptions: { parser: ${parser}, parserOptions: ${VUE_OPTIONS} } }`,
)}]`;
const withComponents = (prepare) => (subject) =>
  prepare({ ...subject, files: [...subject.files, ...subject.components] });
const { rules } = JSON.parse(
  fs.readFileSync(path.join(ROOT, "dist/oxlint/recommended.json"), "utf8"),
);
export const OXLINT_PEER = oxlint(
  "peer",
  { plugins: ["typescript"], rules: { [`typescript/${PEER_RULE}`]: "error" } },
  "--type-aware",
);

/**
 * Set-ups to compare with the first of their group. Before each run, each writes its config and gives the arguments
 * for Node, or `false` where it does not apply.
 */
export function groupsWith(baseline) {
  const versions = (engine) => ({
    [`baseline, ${engine}`]: eslint(`old-${engine}`, ours(engine), baseline),
    [`this checkout, ${engine}`]: eslint(engine, ours(engine)),
  });
  const defaults = (engine) => ({
    [`no-conflicting-default off, ${engine}`]: eslint(
      `less-${engine}`,
      `[...${ours(engine)}, { rules: { "tristate/no-conflicting-default": "off" } }]`,
    ),
    [`on, ${engine}`]: eslint(engine, ours(engine)),
  });
  return {
    cli: { "oxlint peer": OXLINT_PEER, "command line": commandLine() },
    hook: { "first run": withoutCache, "second run": commandLine() },
    audit: { "command line": commandLine(), "--audit": commandLine("--audit") },
    fix: {
      "--strict": commandLine("--strict"),
      "--strict --fix": commandLine("--strict", "--fix"),
      "tsc --noEmit": ({ folder }) =>
        fs.existsSync(path.join(folder, "tsconfig.json")) && [
          path.join(ROOT, "node_modules/@typescript/native/bin/tsc"),
          "--noEmit",
          "--incremental",
          "false",
        ],
    },
    eslint: {
      "ESLint peer": eslint(
        "peer",
        `[tseslint.configs.base, ${TYPED}, { rules: { "@typescript-eslint/${PEER_RULE}": "error" } }]`,
      ),
      "ESLint, program": eslint("program", ours("typed")),
      "ESLint, native": eslint("native", ours("native")),
    },
    added: {
      strictTypeChecked: eslint("without", `[${STRICT_TYPES}]`),
      "with recommended": eslint("with", `[${STRICT_TYPES}, tristate.configs.recommended]`),
    },
    components: {
      "ESLint, program": withComponents(eslint("vue-program", VUE_PROGRAM)),
      "ESLint, native": withComponents(
        eslint("vue-native", `[...${ours("native")}, tristate.configs.vue]`),
      ),
      "command line": commandLine(),
    },
    "defaults-typed": defaults("typed"),
    "defaults-native": defaults("native"),
    oxlint: {
      "oxlint peer": OXLINT_PEER,
      "oxlint, native": oxlint("native", { plugins: [], jsPlugins: [pluginIn(ROOT)], rules }),
      "oxlint, empty plugin": oxlint("empty", {
        plugins: [],
        jsPlugins: [path.join(ROOT, "bench/empty-plugin.js")],
        rules: { "empty/nothing": "error" },
      }),
    },
    ...(baseline && { "baseline-typed": versions("typed"), "baseline-native": versions("native") }),
  };
}
