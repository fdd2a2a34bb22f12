import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import ts from "typescript";

export const FIXTURES = path.resolve(import.meta.dirname, "../fixtures/rules");

const { options } = ts.getParsedCommandLineOfConfigFile(`${FIXTURES}/tsconfig.json`, {}, ts.sys);
const host = ts.createCompilerHost(options);
const parsed = new Map();

/** The compile errors of some code, as if it were one of the fixture files, and of a file that uses it. */
export function compileErrors(code, name = "file.ts", user = "") {
  const texts = new Map([
    [path.join(FIXTURES, name), code],
    [path.join(FIXTURES, "user.ts"), user],
  ]);
  const getSourceFile = (fileName, version) => {
    const text = texts.get(path.resolve(fileName));
    if (text !== undefined) return ts.createSourceFile(fileName, text, version);
    if (!parsed.has(fileName)) parsed.set(fileName, host.getSourceFile(fileName, version));
    return parsed.get(fileName);
  };
  const roots = [...texts.keys(), `${FIXTURES}/globals.d.ts`];
  const program = ts.createProgram(roots, options, { ...host, getSourceFile });
  const errors = [...texts.keys()]
    .map((file) => program.getSourceFile(file))
    .flatMap((it) => [
      ...program.getSyntacticDiagnostics(it),
      ...program.getSemanticDiagnostics(it),
    ]);
  return errors.map(({ file, start, messageText }) => ({
    text: file.text,
    start,
    message: ts.flattenDiagnosticMessageText(messageText, " "),
  }));
}

const loadFixture = (name) => execute(fs.readFileSync(path.join(FIXTURES, `${name}.ts`), "utf8"));

/** Runs a module and gives its exports. */
export function execute(code, globals = {}, require = loadFixture) {
  const compilerOptions = { module: "commonjs", target: "es2022", jsx: "react", jsxFactory: "h" };
  const { outputText } = ts.transpileModule(code, { fileName: "view.tsx", compilerOptions });
  const exported = {};
  vm.compileFunction(outputText, ["exports", "require", ...Object.keys(globals)])(
    exported,
    require,
    ...Object.values(globals),
  );
  return exported;
}
