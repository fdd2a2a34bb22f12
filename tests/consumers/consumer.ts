import fs from "node:fs";
import { beforeAll, expect, inject } from "vitest";
import {
  EXPLICIT,
  projectAt,
  ROOT,
  SLOPPY,
  temporaryFolder,
  tsconfig,
} from "../support/project.js";

/** In place of a list of packages: the plugin, with the current ESLint and TypeScript. */
export const SHARED_INSTALL = Symbol("shared install");

const viaNpx = (name, bin) => ["npx", "--yes", "--package", name, "--", bin];
const BERRY = viaNpx("@yarnpkg/cli-dist@4.11.0", "yarn");

export const PLUGIN = `eslint-plugin-tristate@file:${inject("tarball")}`;

export const NPM = { add: ["npm", "install", "--save-dev", "--no-audit", "--no-fund"] };
export const PNPM = { add: [...viaNpx("pnpm@10.34.10", "pnpm"), "add", "--save-dev"] };
// Yarn 1 stops if any package asks for a newer Node, as some of ESLint's own dependencies do.
export const YARN_CLASSIC = {
  add: [...viaNpx("yarn@1.22.22", "yarn"), "add", "--dev", "--ignore-engines"],
};
export const YARN = { add: [...BERRY, "add", "--dev"], exec: [...BERRY, "run"] };

/** Yarn does not read npm's choice of registry. */
export function yarnFiles(linker) {
  const registry = projectAt(ROOT).run("npm", "config", "get", "registry").stdout.trim();
  return {
    ".yarnrc": `registry "${registry}"\n`,
    ".yarnrc.yml": `npmRegistryServer: "${registry}"\nnodeLinker: ${linker}\nenableTelemetry: false\n`,
  };
}

/** The code block of a page that holds some text, so that the docs are tested as written. */
export function documented(page, text) {
  const blocks = fs.readFileSync(`${ROOT}/${page}`, "utf8").matchAll(/^```\w*\n([^]*?)^```/gm);
  const block = [...blocks].find(([, code]) => code.includes(text));
  if (!block) throw new Error(`${page} has no code block with ${text}`);
  return block[1];
}

export const README_CONFIG = documented("README.md", "defineConfig(");

export function succeed(result) {
  expect(result.status, result.stdout + result.stderr).toBe(0);
  return result;
}

/** A new project outside the checkout, with some packages installed, for one suite's tests. */
export function consumer(packages, files = {}, manager = NPM) {
  const project = projectAt("");
  beforeAll(() => {
    Object.assign(project, projectAt(temporaryFolder()));
    project.write({
      "package.json": '{ "private": true, "type": "module" }',
      "tsconfig.json": tsconfig({ noEmit: true }, { include: ["src"] }),
      ...files,
    });
    const wanted = typeof packages === "function" ? packages() : packages;
    if (wanted === SHARED_INSTALL)
      fs.symlinkSync(inject("sharedModules"), project.path("node_modules"), "junction");
    else succeed(project.run(...manager.add, ...wanted));
    return project.remove;
  });
  const bin = (name, ...args) =>
    manager.exec
      ? project.run(...manager.exec, name, ...args)
      : project.run(project.path(`node_modules/.bin/${name}`), ...args);
  return Object.assign(project, {
    bin,
    /** Each report as `file:line rule`. */
    reports(...args) {
      const { status, stdout, stderr } = bin("eslint", "--format", "json", ...args);
      expect(status, stderr).toBeLessThan(2);
      return JSON.parse(stdout).flatMap(({ filePath, messages }) =>
        messages.map(
          ({ line, ruleId, message }) =>
            `${filePath.slice(project.root.length + 1)}:${line} ${ruleId?.replace("tristate/", "") ?? message}`,
        ),
      );
    },
  });
}

export function expectToFixOn(engine, project) {
  project.write({ "src/a.ts": SLOPPY });
  const { stderr } = succeed(project.bin("eslint-plugin-tristate", "--fix"));
  expect(stderr).toContain(`on the ${engine} engine`);
  expect(project.read("src/a.ts")).toBe(EXPLICIT);
  return stderr;
}
