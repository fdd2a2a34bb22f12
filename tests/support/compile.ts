import path from "node:path";
import vm from "node:vm";
import ts from "typescript";

export const FIXTURES = path.resolve(import.meta.dirname, "../fixtures/rules");

const { options } = ts.getParsedCommandLineOfConfigFile(`${FIXTURES}/tsconfig.json`, {}, ts.sys);
const host = ts.createCompilerHost(options);
const parsed = new Map();

/** The compile errors of some code, as if it were one of the fixture files. */
export function compileErrors(code, name = "file.ts") {
  const file = path.join(FIXTURES, name);
  const getSourceFile = (fileName, version) => {
    if (path.resolve(fileName) === file) return ts.createSourceFile(fileName, code, version);
    if (!parsed.has(fileName)) parsed.set(fileName, host.getSourceFile(fileName, version));
    return parsed.get(fileName);
  };
  const roots = [file, `${FIXTURES}/globals.d.ts`];
  const program = ts.createProgram(roots, options, { ...host, getSourceFile });
  const source = program.getSourceFile(file);
  const errors = [
    ...program.getSyntacticDiagnostics(source),
    ...program.getSemanticDiagnostics(source),
  ];
  return errors.map(({ start, messageText }) => ({
    start,
    message: ts.flattenDiagnosticMessageText(messageText, " "),
  }));
}

/** Runs a module and gives its exports. */
export function execute(code, globals = {}) {
  const compilerOptions = { module: "commonjs", target: "es2022", jsx: "react", jsxFactory: "h" };
  const { outputText } = ts.transpileModule(code, { fileName: "view.tsx", compilerOptions });
  const exported = {};
  vm.compileFunction(outputText, ["exports", ...Object.keys(globals)])(
    exported,
    ...Object.values(globals),
  );
  return exported;
}
