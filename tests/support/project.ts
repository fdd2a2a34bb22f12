import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";

export const ROOT = path.resolve(import.meta.dirname, "../..");

export function tsconfig(options = {}, rest = {}) {
  const compilerOptions = {
    strict: true,
    module: "preserve",
    lib: ["es2022"],
    types: [],
    ...options,
  };
  return JSON.stringify({ compilerOptions, ...rest });
}

export function projectAt(root) {
  const project = {
    root,
    path: (name) => path.join(root, name),
    read: (name, encoding = "utf8") => fs.readFileSync(project.path(name), encoding),
    write(files) {
      for (const [name, content] of Object.entries(files)) {
        fs.mkdirSync(path.dirname(project.path(name)), { recursive: true });
        fs.writeFileSync(project.path(name), content);
      }
      return project;
    },
    run: (command, ...args) =>
      spawnSync(command, args, {
        cwd: root,
        encoding: "utf8",
        timeout: 600_000,
        maxBuffer: Infinity,
      }),
    /** Runs a script of this repository. */
    node: (script, ...args) => project.run(process.execPath, path.join(ROOT, script), ...args),
    /** Runs the built command line. */
    cli: (...args) => project.node("dist/src/cli/main.js", ...args),
    git: (...args) =>
      project.run("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", ...args),
    remove: () => fs.rmSync(root, { recursive: true, force: true }),
  };
  return project;
}

export function temporaryFolder() {
  return fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "tristate-")));
}

/** A project outside the checkout, removed when the test ends. */
export function temporaryProject(files) {
  const project = projectAt(temporaryFolder()).write(files);
  onTestFinished(project.remove);
  return project;
}

/** The same, with a strict tsconfig. */
export const simpleProject = (files) => temporaryProject({ "tsconfig.json": tsconfig(), ...files });

/** Each report in the command line's JSON, as `file rule`. */
export function listReports(project, ...args) {
  return JSON.parse(project.cli("--format=json", ...args).stdout).flatMap(
    ({ filePath, messages }) =>
      messages.map(
        ({ ruleId }) =>
          `${path.relative(project.root, filePath)} ${ruleId?.replace("tristate/", "")}`,
      ),
  );
}

export const SLOPPY = "export const f = (x: boolean | null) => (x ? 1 : 0);\n";
export const EXPLICIT = SLOPPY.replace("x ?", "x === true ?");
