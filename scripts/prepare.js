// Installs what is missing and builds, so that every command works on a fresh clone.
// It runs before anything is installed, and so imports only from Node.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";

const root = path.resolve(import.meta.dirname, "..");
const modified = (file) =>
  fs.statSync(path.join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(command, args, options) {
  // Progress goes to stderr, so that `npm start -- DIR --format json` can be piped.
  const { status } = spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

// Under `npm install`, which runs this as `prepare`, the install is npm's business.
const isInstalling = process.env.npm_lifecycle_event === "prepare";
const compiler = "node_modules/@typescript/native/bin/tsc";
const isStale = modified("node_modules/.package-lock.json") < modified("package-lock.json");
if (!modified(compiler) || (isStale && !isInstalling)) {
  const flags = ["--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--no-dry-run"];
  run("npm", ["ci", ...flags], { shell: process.platform === "win32" });
}

fs.rmSync(path.join(root, "dist"), { recursive: true, force: true });
// By path, since TypeScript 6 and 7 both claim the `tsc` link.
run(process.execPath, [compiler]);
// Bundled, since Node is slow to load many small modules.
const { build } = await import("rolldown");
const entries = ["src/index", "src/cli/main", "src/components/mapper", "src/runtime/index"];
await build({
  cwd: root,
  input: Object.fromEntries(entries.map((entry) => [entry, `./${entry}.ts`])),
  platform: "node",
  external: (id) => !id.startsWith(".") && !path.isAbsolute(id),
  output: { dir: "dist", chunkFileNames: "chunks/[name].js" },
});

/** Bundles other people's code with its licences. It is CommonJS so that a rule, which cannot await, can load it. */
async function bundle(name, { output, ...options }) {
  const file = `dist/bundled/${name}.cjs`;
  const built = await build({
    cwd: root,
    platform: "node",
    ...options,
    output: { file, format: "cjs", ...output },
  });
  const folders = built.output[0].moduleIds.flatMap(
    (id) => /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(id) ?? [],
  );
  for (const folder of new Set(folders)) {
    const { name } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
    for (const file of fs.readdirSync(folder).filter((it) => /^(?:licen[cs]e|notice)/i.test(it)))
      fs.cpSync(path.join(folder, file), path.join(root, "dist/licenses", name, file));
  }
}

// As a dependency, TypeScript 7's client would take over the user's `tsc`.
await bundle("native-client", {
  input: "./src/engines/native/client-entry.ts",
  // The client falls back on `require.resolve`.
  transform: { define: { "import.meta.resolve": "undefined" } },
});
// As dependencies, these would install Svelte for everyone, and miss the project's own copy.
for (const name of ["svelte2tsx", "svelte-eslint-parser"]) {
  await bundle(name, {
    input: name,
    external: ["typescript", /^svelte\//],
    checks: { importIsUndefined: false },
    output: {
      exports: "named",
      // Halves them, and renames each inner `exports`, which publint would take for the file's own.
      minify: true,
      banner: "module.exports = (require) => { const exports = {};",
      footer: "return exports; };",
    },
  });
}
fs.cpSync(
  path.join(root, "node_modules/svelte2tsx/svelte-shims-v4.d.ts"),
  path.join(root, "dist/bundled/svelte-shims.d.ts"),
);
fs.chmodSync(path.join(root, "dist/src/cli/main.js"), 0o755);

const { default: plugin } = await import(pathToFileURL(path.join(root, "dist/src/index.js")).href);
fs.mkdirSync(path.join(root, "dist/oxlint"));
for (const name of ["recommended", "bugs", "strict"]) {
  const preset = { jsPlugins: [plugin.meta.name], rules: plugin.configs[name].rules };
  fs.writeFileSync(path.join(root, `dist/oxlint/${name}.json`), JSON.stringify(preset, null, 2));
}
