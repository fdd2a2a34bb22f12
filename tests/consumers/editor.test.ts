import fs from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { consumer, README_CONFIG, SHARED_INSTALL } from "./consumer.js";
import { startEditor } from "./language-server.js";

const CODE = `// 😀
export function f(consent: boolean | null, grid?: boolean) {
  return ["😀", !consent, grid || true];
}
`;

const project = consumer(SHARED_INSTALL);

describe.each(["typed", "native"])("the ESLint language server, with configs.%s", (config) => {
  let editor, file;
  beforeAll(async () => {
    project.write({
      "eslint.config.js": README_CONFIG.replace("configs.native", `configs.${config}`),
      "src/a.ts": CODE,
    });
    editor = await startEditor(project);
    file = editor.open("src/a.ts");
    return editor.stop;
  });

  test("marks the fault, and links to the rule's page", async () => {
    const diagnostics = await file.diagnostics();
    expect(diagnostics.map(({ range }) => file.textIn(range))).toEqual(["consent", "grid || true"]);
    expect(fs.readFileSync(new URL(diagnostics[0].codeDescription.href), "utf8")).toMatch(
      /^# no-truthiness/,
    );
  });

  test("offers the fix and each suggestion as quick fixes", async () => {
    const [negation, fallback] = await file.diagnostics();
    expect(await file.quickFixes(negation)).toEqual([
      ...["!== true", "=== false", "=== null"].map((it) =>
        CODE.replace("!consent", `consent ${it}`),
      ),
      CODE.replace("consent:", "/** @nullAs false */ consent:"),
    ]);
    expect(await file.quickFixes(fallback)).toEqual([CODE.replace("|| true", "?? true")]);
  });

  test("applies only safe fixes on save", async () => {
    expect(await file.fixOnSave()).toBe(CODE.replace("!consent", "consent !== true"));
  });

  test("clears a warning when an unsaved edit changes the type", async () => {
    await file.type(CODE.replace("boolean | null", "boolean"));
    expect(await file.diagnostics()).toHaveLength(1);
    await file.type(CODE);
    expect(await file.diagnostics()).toHaveLength(2);
  });

  test("survives code as it is being typed", async () => {
    for (let end = CODE.indexOf("!consent"); end < CODE.indexOf("];"); end++) {
      await file.type(`${CODE.slice(0, end)}];\n}`);
      await file.diagnostics();
    }
    await file.type(CODE);
    expect(await file.diagnostics()).toHaveLength(2);
    expect(editor.errors).toEqual([]);
  });
});
