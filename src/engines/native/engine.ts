import type { Engine, Project } from "../../compiler/engine.js";
import type { Framework } from "../../projects/frameworks.js";
import { getCompiler, type Host, openInProject } from "./adapter.js";
import { resolveImports } from "./batches.js";
import { CheckerProcess } from "./checker.js";
import { getProject, NativeConfigs, withTexts } from "./configs.js";
import { DiskIndex } from "./disk-index.js";
import { createLease, type Lease, ProjectLoader } from "./loader.js";
import { listUnmapped, LostMapper } from "./unmapped.js";

function wrapProject({ snapshot, release }: Lease, host: Host): Project {
  const project = getProject(snapshot, host.config);
  const { program } = project;
  const compiler = getCompiler(project, host);
  return {
    compiler,
    listImports: (files) =>
      resolveImports(
        program,
        host.process.api,
        files.flatMap((file) =>
          compiler.indexFile(file).specifiers.map((it) => [file, it] as const),
        ),
      ),
    parserOptions: { jsDocParsingMode: "none" },
    open(file) {
      const sourceFile = program.getSourceFile(file);
      return sourceFile && openInProject(project, sourceFile, host);
    },
    withTexts(texts) {
      const changed = wrapProject(createLease(withTexts(snapshot, host.config, texts)), {
        ...host,
        unsaved: new Map([...host.unsaved, ...texts]),
      });
      // An empty component has no reports and no errors, and so would pass for a fixed one.
      const hasLost =
        host.process.frameworks.length > 0 &&
        listUnmapped(changed.compiler).length > listUnmapped(compiler).length;
      if (hasLost) throw new LostMapper();
      return changed;
    },
    errorsIn(files) {
      if (files.length === 0) return [];
      const { declaration, composite } = program.getCompilerOptions();
      const emitsTypes = declaration === true || composite === true;
      return [
        ...program.getSyntacticDiagnostics(files),
        ...program.getSemanticDiagnostics(files),
        ...(emitsTypes ? program.getDeclarationDiagnostics(files) : []),
      ].map(({ fileName = "", code, text }) => ({ file: fileName, code, text }));
    },
    dispose: release,
  };
}

export function createNativeEngine(frameworks: readonly Framework[]): Engine {
  const process = new CheckerProcess(frameworks);
  const configs = new NativeConfigs(process);
  const loader = new ProjectLoader(process, configs);
  const disk = new DiskIndex();
  return {
    name: "native",
    opensAnyTree: true,
    parse: configs.parse,
    load(config, upcoming) {
      const { options } = configs.parse(config);
      return wrapProject(loader.load(config, upcoming), {
        process,
        config,
        options,
        disk,
        unsaved: new Map(),
      });
    },
    explain: (error) => process.explain(error),
  };
}
