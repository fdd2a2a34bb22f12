// Acts as an editor on the native engine: a thousand unsaved edits, and a save after every tenth.
import fs from "node:fs";
import path from "node:path";
import v8 from "node:v8";
import vm from "node:vm";
import { ESLint } from "eslint";
import tristate from "eslint-plugin-tristate";
import tseslint from "typescript-eslint";
import { freshCopy } from "../scripts/corpus-packages.js";
import { median, treeKilobytes } from "./measure.js";

export async function measureEdits() {
  const cwd = freshCopy("mobx");
  const filePath = path.join(cwd, "src/types/observableobject.ts");
  const original = fs.readFileSync(filePath, "utf8");
  const overrideConfig = [tristate.configs.native, tristate.configs.recommended];
  const eslint = new ESLint({
    cwd,
    overrideConfigFile: true,
    overrideConfig,
    allowInlineConfig: false,
  });
  v8.setFlagsFromString("--expose-gc");
  const collectGarbage = vm.runInNewContext("gc");
  const rows = {};
  for (let edit = 1; edit <= 1000; edit++) {
    const text = `${original}\nexport const edit${edit} = ${edit};\n`;
    if (edit % 10 === 0) fs.writeFileSync(filePath, text);
    const [{ errorCount }] = await eslint.lintText(text, { filePath });
    if (errorCount === 0) throw new Error(`Edit ${edit} lost the file's findings.`);
    if (edit % 100 !== 0) continue;
    collectGarbage();
    rows[edit] = {
      "heap MB": Math.round(process.memoryUsage().heapUsed / 2 ** 20),
      "resident MB, with the checker": Math.round(treeKilobytes(process.pid) / 1024),
    };
  }
  console.table(rows);
}

/** The time from an unsaved edit to its reports, in five files spread over a project. */
export async function measureLatency(cwd, files) {
  const typed = {
    languageOptions: {
      parserOptions: {
        projectService: true,
        tsconfigRootDir: cwd,
        disallowAutomaticSingleRunInference: true,
      },
    },
  };
  const peer = {
    files: ["**/*.{ts,tsx}"],
    rules: { "@typescript-eslint/strict-boolean-expressions": "error" },
  };
  const configs = {
    "typescript-eslint": [tseslint.configs.base, typed, peer],
    native: [tristate.configs.native, tristate.configs.recommended],
  };
  const linters = Object.entries(configs).map(([name, overrideConfig]) => ({
    name,
    eslint: new ESLint({ cwd, overrideConfigFile: true, overrideConfig, allowInlineConfig: false }),
    times: [],
  }));
  for (const share of [0.1, 0.3, 0.5, 0.7, 0.9]) {
    const filePath = path.join(cwd, files[Math.floor(files.length * share)]);
    const original = fs.readFileSync(filePath, "utf8");
    for (let edit = 0; edit <= 4; edit++) {
      for (const { eslint, times } of linters) {
        const start = performance.now();
        const text = `${original}\nexport const edit${edit} = (on: boolean | null) => !on;\n`;
        const [{ errorCount, fatalErrorCount }] = await eslint.lintText(text, { filePath });
        if (errorCount === fatalErrorCount)
          throw new Error(`The edit of ${filePath} got no report.`);
        // The first lint of a file opens it.
        if (edit > 0) times.push(performance.now() - start);
      }
    }
  }
  const rows = linters.map(({ name, times }) => [
    name,
    {
      "ms for an edit": Math.round(median(times)),
      ratio: +(median(times) / median(linters[0].times)).toFixed(2),
    },
  ]);
  console.table(Object.fromEntries(rows));
}
