// Real code to run on: npm packages that ship their source. None of it is committed.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

export const ROOT = path.resolve(import.meta.dirname, "..");
const CORPUS = path.join(ROOT, ".corpus");
export const PACKAGES = {
  "hls.js": "1.7.5",
  "matrix-js-sdk": "37.5.0",
  mobx: "7.1.8",
  "prosemirror-view": "1.44.4",
  effect: "3.22.6",
};

const compilerOptions = {
  strict: true,
  target: "es2022",
  module: "preserve",
  moduleResolution: "bundler",
  lib: ["es2023", "dom", "dom.iterable"],
  types: [],
  allowImportingTsExtensions: true,
  noEmit: true,
  skipLibCheck: true,
};

let isInstalled = false;

function installCorpus() {
  if (isInstalled) return;
  isInstalled = true;
  fs.mkdirSync(CORPUS, { recursive: true });
  const manifest = { private: true, dependencies: PACKAGES };
  fs.writeFileSync(path.join(CORPUS, "package.json"), JSON.stringify(manifest));
  execFileSync("npm", ["install", "--ignore-scripts", "--no-audit", "--no-fund"], {
    cwd: CORPUS,
    stdio: ["ignore", "ignore", "inherit"],
    shell: process.platform === "win32",
  });
}

/** An empty project with a strict tsconfig. */
export function freshProject(name) {
  const folder = path.join(CORPUS, "work", name);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(path.join(folder, "src"), { recursive: true });
  fs.writeFileSync(
    path.join(folder, "tsconfig.json"),
    JSON.stringify({ compilerOptions, include: ["src"] }),
  );
  return folder;
}

export function freshCopy(name) {
  installCorpus();
  const folder = freshProject(name);
  fs.cpSync(path.join(CORPUS, "node_modules", name, "src"), path.join(folder, "src"), {
    recursive: true,
  });
  return folder;
}

/** The folder of a corpus package, or of any project, as the user who ran npm would mean it. */
export function subjectOf(name) {
  if (!Object.hasOwn(PACKAGES, name)) {
    const folder = path.resolve(process.env.INIT_CWD ?? ".", name);
    if (fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory())
      return fs.realpathSync(folder);
    console.error(`${name} is no folder, nor one of ${Object.keys(PACKAGES).join(", ")}.`);
    process.exit(2);
  }
  const folder = freshCopy(name);
  fs.symlinkSync(path.join(CORPUS, "node_modules"), path.join(folder, "node_modules"), "junction");
  return folder;
}

/** The text of each TypeScript file in a project. */
export function sourcesOf(folder) {
  return fs
    .readdirSync(path.join(folder, "src"), { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .sort()
    .map((file) => fs.readFileSync(path.join(folder, "src", file), "utf8"));
}
