import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { listReports, ROOT, simpleProject, SLOPPY } from "../../support/project.js";

const CODE =
  "export var f = (row: { beta: boolean | null; on?: boolean }) => [!row.beta, !row.on];\n";
const CONFIG = `// eslint-plugin-tristate
import plugin from "${pathToFileURL(`${ROOT}/dist/src/index.js`)}";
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

test("a config that is not read is pointed out, and one that cannot be is named", () => {
  const project = setUp();
  expect(project.cli("decided").stderr).toContain("--config eslint.config.mjs");
  project.write({ "eslint.config.mjs": "export default [{ nonsense: 1 }];" });
  expect(project.cli("-c", "eslint.config.mjs")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/cannot read eslint.config.mjs.*nonsense/),
  });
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
