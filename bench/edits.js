// Acts as an editor on the native engine: a thousand unsaved edits, and a save after every tenth.
import fs from "node:fs";
import path from "node:path";
import v8 from "node:v8";
import vm from "node:vm";
import { ESLint } from "eslint";
import tristate from "eslint-plugin-tristate";
import { freshCopy } from "../scripts/corpus-packages.js";
import { treeKilobytes } from "./measure.js";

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
