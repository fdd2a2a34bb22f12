import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { version } from "../../src/util/package.js";
import { ENGINES } from "../support/lint.js";
import {
  EXPLICIT,
  projectAt,
  ROOT,
  SLOPPY,
  temporaryProject,
  tsconfig,
} from "../support/project.js";

const cli = (project, ...args) => project.node("dist/src/cli/main.js", ...args);
const simple = (files) => temporaryProject({ "tsconfig.json": tsconfig(), ...files });

function reportsOf(project, { stdout }) {
  return JSON.parse(stdout).flatMap(({ filePath, messages }) =>
    messages.map(({ ruleId }) => `${filePath.slice(project.root.length + 1)} ${ruleId}`),
  );
}

describe.each(ENGINES)("on the %s engine", (engine) => {
  const run = (project, ...args) => cli(project, "--engine", engine, "--format", "json", ...args);

  test("finds each file's tsconfig, and counts the files that have none", () => {
    const project = temporaryProject({
      "app/tsconfig.json": JSON.stringify({
        files: [],
        references: [{ path: "./tsconfig.web.json" }],
      }),
      "app/tsconfig.web.json": tsconfig({ composite: true }, { include: ["web"] }),
      "app/web/a.ts": SLOPPY,
      "app/stray.ts": SLOPPY,
      "lib/tsconfig.json": tsconfig({}, { files: ["index.ts", "inner/owned-above.ts"] }),
      "lib/index.ts": 'export * from "./imported";',
      "lib/imported.ts": SLOPPY,
      "lib/inner/tsconfig.json": tsconfig({}, { files: ["own.ts"] }),
      "lib/inner/own.ts": EXPLICIT,
      "lib/inner/owned-above.ts": SLOPPY,
      "lib/node_modules/other/index.ts": SLOPPY,
      "script.js": "",
    });
    const result = run(project);
    expect(reportsOf(project, result)).toEqual(
      ["app/web/a.ts", "lib/imported.ts", "lib/inner/owned-above.ts"].map(
        (it) => `${it} tristate/no-truthiness`,
      ),
    );
    expect(result.stderr).toContain("skipped 2 files");
    expect(result.status).toBe(1);
  });

  test("fixes what it can, and damages nothing", () => {
    const windows = (text) => `\uFEFF// 𝒳 é\n${text}`.replaceAll("\n", "\r\n");
    const latin1 = Buffer.from(`const caf\xE9 = 1;\n${SLOPPY}`, "latin1");
    const utf16 = Buffer.from(windows(SLOPPY), "utf16le");
    const foreign =
      '/* eslint-env node */\n/* eslint semi: [2, "never"] */\n// eslint-disable-next-line react/jsx-key\n';
    const disabled = `// eslint-disable-next-line tristate/no-truthiness\n${SLOPPY}`;
    const project = simple({
      "broken.ts": "const = ;",
      "disabled.ts": disabled,
      "foreign.ts": foreign + SLOPPY,
      "latin1.ts": latin1,
      "utf16.ts": utf16,
      "windows.ts": windows(SLOPPY),
    });
    fs.chmodSync(project.path("windows.ts"), 0o755);
    const result = run(project, "--fix");
    expect(reportsOf(project, result)).toEqual([
      "broken.ts null",
      "latin1.ts tristate/no-truthiness",
      "utf16.ts tristate/no-truthiness",
    ]);
    expect(result.stderr).toMatch(/latin1\.ts is not valid UTF-8[^]*utf16\.ts is not valid UTF-8/);
    expect(project.read("windows.ts")).toBe(windows(EXPLICIT));
    expect(fs.statSync(project.path("windows.ts")).mode & 0o111).toBe(0o111);
    expect(project.read("foreign.ts")).toBe(foreign + EXPLICIT);
    expect(project.read("disabled.ts")).toBe(disabled);
    expect([project.read("latin1.ts", null), project.read("utf16.ts", null)]).toEqual([
      latin1,
      utf16,
    ]);
    expect(fs.readdirSync(project.root)).toHaveLength(7);
  });

  test.each([
    ["{ nonsense", /tsconfig\.json/],
    ['{ "extends": "./absent.json" }', /absent\.json/],
    [tsconfig({ stricter: true }), /stricter/],
  ])("names the fault in the tsconfig %s", (config, cause) => {
    const result = run(temporaryProject({ "tsconfig.json": config, "a.ts": SLOPPY }));
    expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(cause) });
    expect(result.stderr).not.toMatch(/\n\s+at /);
  });
});

test("--strict, --unsafe and --settings widen what is done", () => {
  const project = simple({
    "a.ts": 'export const f = (on?: boolean, mark?: boolean | "tbd") => [!on, on || true, !mark];',
  });
  const result = cli(project, "--fix", "--strict", "--unsafe", "--settings", '{"markers":["tbd"]}');
  expect(project.read("a.ts")).toContain("[on !== true, on ?? true, mark !== true]");
  expect(result).toMatchObject({ status: 0, stdout: "" });
});

test("warnings fail the run only past --max-warnings", () => {
  const project = simple({ "a.ts": "export const f = (x: boolean | null) => Number(x);" });
  const statuses = ["-1", "1", "0"].map((limit) => cli(project, "--max-warnings", limit).status);
  expect(statuses).toEqual([0, 0, 1]);
});

test.each([
  [["absent"], "no such file or folder: absent"],
  [["notes.md"], "no TypeScript or JavaScript file at notes.md"],
  [["stray"], "found no tsconfig.json"],
  [["--fast"], "Unknown option '--fast'"],
  [["--engine", "go"], "must be one of auto, program, native"],
  [["--max-warnings", "few"], "must be a whole number"],
  [["--format", "prose"], 'cannot load the formatter "prose"'],
  [["--rule", "no-such:off"], 'there is no rule "no-such"'],
  [["--rule", "no-ordering"], "--rule must be NAME:off"],
  [["--config", "absent.js"], "no such config file"],
  [["--diff", "--fix"], "--diff takes no --fix"],
  [["--staged"], "--staged cannot ask git"],
  [["--settings", "{"], "--settings is not JSON"],
  [["--settings", '{"marker":[]}'], 'unknown key "marker"'],
])("%j gets one line with the cause", (args, cause) => {
  const project = temporaryProject({
    "a/tsconfig.json": tsconfig(),
    "a/a.ts": "",
    "stray/b.ts": "",
    "notes.md": "",
  });
  const { status, stderr } = cli(project, ...args);
  expect(stderr).toContain(cause);
  expect(stderr.trim().split("\n")).toHaveLength(1);
  expect(status).toBe(2);
});

test.each([{}, { ".gitignore": "dist", "dist/a.js": "" }])(
  "a JavaScript project with no config is given one that works, with %j",
  (files) => {
    const code = "/** @param {boolean | null} x */\nexport const f = (x) => !x;\n";
    const project = temporaryProject({ "a.js": code, ...files });
    const { stderr, status } = cli(project);
    expect([status, stderr]).toEqual([2, expect.stringContaining("add a jsconfig.json with")]);
    project.write({ "jsconfig.json": /\{.*\}/.exec(stderr)[0] });
    expect(cli(project).stdout).toContain("x !== true");
  },
);

test.runIf(process.platform === "linux").each([
  ['"$@" > /dev/full', "ENOSPC"],
  ['"$@" --help > /dev/full', "ENOSPC"],
  ['ulimit -f 1; "$@" --format sarif > out', "EFBIG"],
])("%s gives the cause, and fails the run", (line, cause) => {
  const command = [process.execPath, `${ROOT}/dist/src/cli/main.js`];
  const { stderr, status } = simple({ "a.ts": SLOPPY }).run("sh", "-c", line, "sh", ...command);
  expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test("--help and --version", () => {
  const project = projectAt(ROOT);
  expect(cli(project, "--help")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("--max-warnings"),
  });
  expect(cli(project, "--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
});

test("the demonstration shows findings and fixes, and changes nothing", () => {
  const project = projectAt(ROOT);
  const before = project.read("examples/src/consent.ts");
  const { status, stdout } = project.node("scripts/start.js");
  expect(stdout).toContain("18 problems");
  expect(stdout).toContain("+ return member.wantsNewsletter === null;");
  expect(status).toBe(0);
  expect(project.read("examples/src/consent.ts")).toBe(before);
});

test("--fix counts the unproved tests that it leaves, --trust fixes them, and --bugs leaves them alone", () => {
  const code =
    "export const f = (text: string) => ((JSON.parse(text) as [boolean | null])[0] ? 1 : 0);\n";
  const fixWith = (...flags) => {
    const project = temporaryProject({ "tsconfig.json": tsconfig(), "a.ts": code });
    const { stderr, status } = cli(project, "--fix", ...flags);
    return { status, note: /left .*/.exec(stderr)?.[0], text: project.read("a.ts") };
  };
  expect(fixWith()).toEqual({
    status: 1,
    text: code,
    note: expect.stringMatching(/^left 1 test .*--trust types.*--audit --fix/),
  });
  expect(fixWith("--trust", "types")).toEqual({
    status: 0,
    text: code.replace("[0] ?", "[0] === true ?"),
  });
  expect(fixWith("--bugs")).toEqual({ status: 0, text: code });
  expect(fixWith("--trust", "me").status).toBe(2);
});
