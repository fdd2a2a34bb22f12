import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { listReports, ROOT, simpleProject, SLOPPY } from "../../support/project.js";

const CODE =
  "export var f = (row: { beta: boolean | null; on?: boolean }) => [!row.beta, !row.on];\n";
const PLUGIN = pathToFileURL(`${ROOT}/dist/src/index.js`).pathname;
const CONFIG = `import plugin from "${PLUGIN}";
const files = ["**/*.ts"];
export default [
  { ignores: ["made/"] },
  { files, plugins: { three: plugin }, rules: { "three/no-truthiness": "warn", "no-var": "error" } },
  { files: ["strict/*.ts"], rules: { "three/no-truthiness": ["error", { check: "all" }] } },
  { files: ["decided/*.ts"], settings: { tristate: { nullAs: [{ value: false }] } } },
  { files: ["off/*.ts"], rules: { "three/no-truthiness": "off" } },
];`;
const FOLDERS = ["decided", "made", "off", "plain", "strict"];
const setUp = () =>
  simpleProject({
    "eslint.config.mjs": CONFIG,
    ...Object.fromEntries(FOLDERS.map((it) => [`${it}/a.ts`, CODE])),
  });

test("--config gives each file its rules, options and settings, and runs no other rule", () => {
  const project = setUp();
  expect(listReports(project, "-c", "eslint.config.mjs")).toEqual([
    "plain/a.ts no-truthiness",
    "strict/a.ts no-truthiness",
    "strict/a.ts no-truthiness",
  ]);
  const { status, stderr } = project.cli(
    "-c",
    "eslint.config.mjs",
    "--verbose",
    "--rule",
    "no-truthiness:warn",
    "made",
    "plain",
  );
  expect(stderr).toMatch(/checked 1 file[^]*the config ignores.*\n\s+made\/a\.ts/);
  expect(status).toBe(0);
});

test("the nearest config is read unasked, and one that cannot be is named", () => {
  const project = setUp().write({
    "off/own/eslint.config.js": 'throw "not for this plugin";',
    "off/own/a.ts": CODE,
  });
  expect(listReports(project, "decided", "off")).toEqual(["off/own/a.ts no-truthiness"]);
  expect(listReports(project, "decided", "--no-config-lookup")).toEqual([
    "decided/a.ts no-truthiness",
  ]);
  project.write({ "eslint.config.mjs": CONFIG.replace("ignores", "nonsense") });
  for (const args of [[], ["-c", "eslint.config.mjs"]]) {
    expect(project.cli(...args)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/cannot read eslint.config.mjs.*nonsense/),
    });
  }
});

test("a config can name the plugin through a shared one, and a comment does not name it", () => {
  const project = simpleProject({
    "a/a.ts": SLOPPY,
    "a/eslint.config.mjs": 'export { default } from "@acme/lint/base";',
    "b/a.ts": SLOPPY,
    "b/eslint.config.mjs": '// import "eslint-plugin-tristate";\nthrow "loaded";',
    "node_modules/@acme/lint/package.json": JSON.stringify({
      exports: { "./base": { import: "./base.mjs" } },
      peerDependencies: { "eslint-plugin-tristate": "*" },
    }),
    "node_modules/@acme/lint/base.mjs": `import it from "${PLUGIN}";\nexport default [it.configs.native, it.configs.bugs];`,
  });
  expect(listReports(project)).toEqual(["b/a.ts no-truthiness"]);
});

test("a --config that checks nothing fails, unless a hook names only what it ignores", () => {
  const project = setUp().write({ "other.mjs": "export default [{}];" });
  const run = (config, ...args) => project.cli("-c", config, ...args, "made/a.ts").status;
  const hook = "--no-error-on-unmatched-pattern";
  expect([
    run("eslint.config.mjs"),
    run("other.mjs", hook),
    run("eslint.config.mjs", hook),
  ]).toEqual([2, 2, 0]);
});

test("comments and the baseline use the config's name for the plugin", () => {
  const project = setUp().write({
    "strict/b.ts": `// eslint-disable-next-line three/no-truthiness\n${SLOPPY}`,
  });
  expect(project.cli("--suppress-all").status).toBe(0);
  expect(JSON.parse(project.read("eslint-suppressions.json"))).toEqual({
    "strict/a.ts": { "three/no-truthiness": { count: 2 } },
  });
  expect(listReports(project, "strict")).toEqual([]);
});

test("--rule, --quiet and --explain", () => {
  const project = simpleProject({ "a.ts": SLOPPY });
  expect(listReports(project, "--rule", "tristate/no-truthiness:off")).toEqual([]);
  expect(
    project.cli("--rule", "no-truthiness:warn", "--quiet", "--fix", "--max-warnings", "0"),
  ).toMatchObject({ status: 1, stdout: "" });
  expect(project.read("a.ts")).toBe(SLOPPY);
  expect(project.cli("--explain", "no-ordering").stdout).toMatch(/^# no-ordering/);
});
