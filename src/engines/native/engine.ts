import type { Engine, Project } from "../../compiler/engine.js";
import { DiskClues } from "./disk-index.js";
import { compilerOf, type Host, openInProject } from "./adapter.js";
import { CheckerProcess } from "./checker.js";
import { NativeConfigs, projectIn, withTexts } from "./configs.js";
import { type Lease, leaseOf, ProjectLoader } from "./loader.js";

function projectAt({ snapshot, release }: Lease, host: Host): Project {
  const project = projectIn(snapshot, host.config);
  const { program } = project;
  return {
    compiler: compilerOf(project, host),
    parserOptions: { jsDocParsingMode: "none" },
    open(file) {
      const sourceFile = program.getSourceFile(file);
      return sourceFile && openInProject(project, sourceFile, host);
    },
    withTexts: (texts) =>
      projectAt(leaseOf(withTexts(snapshot, host.config, texts)), {
        ...host,
        unsaved: new Map([...host.unsaved, ...texts]),
      }),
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

export function nativeEngine(): Engine {
  const process = new CheckerProcess();
  const configs = new NativeConfigs(process.api);
  const loader = new ProjectLoader(process, configs);
  const disk = new DiskClues();
  return {
    name: "native",
    opensAnyTree: true,
    parse: configs.parse,
    load(config, upcoming) {
      const { options } = configs.parse(config);
      return projectAt(loader.load(config, upcoming), {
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
