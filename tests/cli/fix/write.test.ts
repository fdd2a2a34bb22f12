import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { EXPLICIT, ROOT, simpleProject, SLOPPY } from "../../support/project.js";

const MAIN = `${ROOT}/dist/src/cli/main.js`;

/** Runs `--fix` with a change to `fs`, for the faults that only some systems have. */
function fixWith(patch) {
  const project = simpleProject({
    "a.ts": SLOPPY,
    "b.ts": SLOPPY,
    "patch.cjs": `const fs = require("fs"), real = { ...fs };\n${patch}`,
  });
  const result = project.run(process.execPath, "--require", "./patch.cjs", MAIN, "--fix");
  expect(fs.readdirSync(project.root).filter((it) => it.endsWith(".tmp"))).toEqual([]);
  return { ...result, texts: ["a.ts", "b.ts"].map((it) => project.read(it)) };
}

test.each([
  [
    "is held by another program",
    'fs.renameSync = (from, to) => { if (to.endsWith("a.ts")) throw new Error("EPERM"); real.renameSync(from, to); };',
  ],
  [
    "has another owner",
    `fs.statSync = (file, ...rest) =>
      String(file).endsWith("/a.ts") ? Object.assign(real.statSync(file), { uid: 4321 }) : real.statSync(file, ...rest);
    fs.chownSync = () => { throw new Error("EPERM"); };`,
  ],
])("a file that %s is named and left, and the rest are fixed", (_, patch) => {
  expect(fixWith(patch)).toMatchObject({
    status: 2,
    texts: [SLOPPY, EXPLICIT],
    stderr: expect.stringMatching(/left .*a\.ts as it was: EPERM/),
  });
});

test("Ctrl-C in the middle of a write leaves whole files, and nothing else", () => {
  const { signal, texts } = fixWith(
    'fs.chmodSync = (...args) => { process.kill(process.pid, "SIGINT"); real.chmodSync(...args); };',
  );
  expect([signal, texts[0]]).toEqual(["SIGINT", EXPLICIT]);
  expect([SLOPPY, EXPLICIT]).toContain(texts[1]);
});

test.runIf(process.platform === "linux")("a write that falls short leaves the file whole", () => {
  const text = `${SLOPPY}// ${"x".repeat(20_000)}\n`;
  const project = simpleProject({ "a.ts": text });
  const { status } = project.run(
    "sh",
    "-c",
    'ulimit -f 8; "$0" "$1" --fix',
    process.execPath,
    MAIN,
  );
  expect([status, project.read("a.ts")]).toEqual([2, text]);
});

test("a file with the longest of names is fixed", () => {
  const name = `${"a".repeat(250)}.ts`;
  const project = simpleProject({ [name]: SLOPPY });
  expect([project.cli("--fix").status, project.read(name)]).toEqual([0, EXPLICIT]);
});

test("--diff prints a patch that gives what --fix writes", () => {
  const asOnWindows = (text) => `\uFEFF${text}`.replace("\n", "\r\n");
  const project = simpleProject({ "src/a.ts": asOnWindows(SLOPPY), "b.ts": SLOPPY.trimEnd() });
  const { status, stdout } = project.cli("--diff");
  expect([status, project.read("b.ts")]).toEqual([1, SLOPPY.trimEnd()]);
  spawnSync("git", ["-c", "core.autocrlf=false", "apply"], { cwd: project.root, input: stdout });
  expect([project.read("src/a.ts"), project.read("b.ts")]).toEqual([
    asOnWindows(EXPLICIT),
    EXPLICIT.trimEnd(),
  ]);
  expect(project.cli("--diff")).toMatchObject({ status: 0, stdout: "" });
});

test("a clean run is clean when nobody reads stderr", () => {
  const project = simpleProject({ "a.ts": EXPLICIT });
  const script = 'set -o pipefail; "$0" "$1" 2>&1 >/dev/null | true';
  expect(project.run("bash", "-c", script, process.execPath, MAIN).status).toBe(0);
});
