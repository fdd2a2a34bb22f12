import path from "node:path";
import type { Compiler } from "../../compiler/compiler.js";
import type { Engine, Project } from "../../compiler/engine.js";
import { getWrittenText } from "../../compiler/generated-code.js";
import {
  findMissingClients,
  findUnknownDatabases,
  findUnresolvedImports,
} from "../../compiler/imports.js";
import { findUnknownVersions } from "../../compiler/libraries.js";
import { findNativeObstacle } from "../../engines/native/binary.js";
import { createNativeEngine } from "../../engines/native/engine.js";
import { listUnmapped, LostMapper, MAPPER_STOPPED } from "../../engines/native/unmapped.js";
import { createProgramEngine } from "../../engines/program/engine.js";
import type { TristateSettings } from "../../model/settings.js";
import { findFrameworksAbove, isComponent } from "../../projects/frameworks.js";
import { pathKey, showPath } from "../../projects/paths.js";
import { TYPESCRIPT_EXTENSION, withoutBom } from "../../projects/source-files.js";
import { SetupError } from "../../util/errors.js";
import { addTo, once } from "../../util/memo.js";
import type { Options } from "../config/options.js";
import { findImporters, listOwnFiles } from "../fix/dependents.js";
import { notify, showProgress } from "../output/terminal.js";
import { readSource, type SourceText } from "./files.js";
import { type Batch, type Member, Plan } from "./plan.js";
import type { Sources } from "./sources.js";
import { splitIntoGroups, type Subject } from "./subjects.js";
import { describeUnreadable, Summary } from "./summary.js";

export function chooseEngine(
  { engine = "auto" }: TristateSettings,
  files: readonly string[],
): Engine {
  const folder = path.dirname(files[0] ?? ".");
  if (engine === "program") return createProgramEngine();
  const obstacle = engine === "auto" ? findNativeObstacle(folder) : undefined;
  if (obstacle === undefined) return createNativeEngine(findFrameworksAbove(files));
  notify(`${obstacle}, so the program engine is used.`);
  return createProgramEngine();
}

/** Under `--staged`, the types too come from what is about to be committed. */
function withIndex(engine: Engine, { indexed }: Sources): Engine {
  const load: Engine["load"] = (config, upcoming) => {
    const saved = engine.load(config, upcoming);
    const texts = saved.compiler.fileNames().flatMap((file) => {
      const source = indexed.get(pathKey(file));
      return source ? [[file, withoutBom(source.text)] as const] : [];
    });
    if (texts.length === 0) return saved;
    const staged = saved.withTexts(new Map(texts));
    saved.dispose();
    return staged;
  };
  return indexed.size > 0 ? { ...engine, load } : engine;
}

/** A file as it was read, and a project that holds that very text. */
export interface Visit extends Member, Subject {
  readonly batch: Batch;
  readonly source: SourceText;
  /** Without a byte-order mark. */
  readonly text: string;
}

function keepUnresolved(compiler: Compiler, files: readonly string[]): string[] {
  const unresolved = findUnresolvedImports(compiler, files);
  return files.filter((_, index) => unresolved[index]?.length !== 0);
}

/** Goes through every file with its project loaded, and keeps count of what it could not see. */
export class Survey {
  readonly #engine: Engine;
  readonly #sources: Sources;
  readonly #options: Options;
  readonly #plan: Plan;
  readonly #summary = new Summary();
  readonly #mayRestart: boolean;
  readonly #untyped = new Set<string>();
  #hasMapper = true;

  constructor(engine: Engine, sources: Sources, options: Options, mayRestart: boolean) {
    showProgress("Reading tsconfigs");
    this.#engine = engine;
    this.#sources = sources;
    this.#options = options;
    this.#mayRestart = mayRestart;
    this.#plan = new Plan(withIndex(engine, sources), sources.files);
  }

  get hasMapper(): boolean {
    return this.#hasMapper;
  }

  /** The first time, the run starts again. After that it goes on with what it has. */
  noteLostMapper(): void {
    if (this.#mayRestart) throw new LostMapper();
    this.#hasMapper = false;
  }

  readonly #inspect = ({ compiler }: Project): void => {
    if (listUnmapped(compiler).length > 0) this.noteLostMapper();
  };

  /** Each project's files, in groups. A project is let go after its last, unless `keepsProjects`. */
  *projects(keepsProjects: boolean): Iterable<Iterable<Visit[]>> {
    let earlier: Project[] = [];
    for (const batch of this.#plan.batches(this.#inspect)) {
      // Only now, so that the files which both have in common need not be parsed again.
      for (const project of earlier) project.dispose();
      this.#summary.projects++;
      if (
        batch.project.compiler.nullChecks === "assumed" &&
        this.#options.settings.assumeNullChecks !== false
      ) {
        notify(
          `${showPath(batch.config)} has strictNullChecks off. It is checked as if they were on, ` +
            "so there are reports and suggestions but no safe fixes.",
        );
      }
      const opened = new Set([batch.project]);
      yield this.#groups(batch, opened);
      earlier = keepsProjects ? [] : [...opened];
    }
  }

  *#visits(batch: Batch, opened: Set<Project>): Iterable<Visit> {
    for (const { file, spellings } of batch.members) {
      const fault = isComponent(file) ? batch.project.compiler.findFaultOf?.(file) : undefined;
      if (fault !== undefined) {
        addTo(this.#summary.unmapped, fault, file);
        continue;
      }
      const source = this.#sources.indexed.get(pathKey(spellings[0])) ?? readSource(file);
      const text = withoutBom(source.text);
      const holder = once(() => {
        // It is in an encoding that the compiler read otherwise, or it has just changed.
        const saved = batch.project.compiler.sourceFile(file);
        const isSame = withoutBom(saved ? getWrittenText(saved) : "") === text;
        const project = isSame ? batch.project : batch.project.withTexts(new Map([[file, text]]));
        opened.add(project);
        return project;
      });
      yield {
        batch,
        file,
        spellings,
        source,
        text,
        get project() {
          return holder();
        },
        compiler: (source.isUtf8 ? batch.project : holder()).compiler,
      };
    }
  }

  *#groups(batch: Batch, opened: Set<Project>): Iterable<Visit[]> {
    const { compiler } = batch.project;

    for (const group of splitIntoGroups(this.#visits(batch, opened))) {
      this.#summary.checked += group.length;
      showProgress(
        `${this.#summary.checked}/${this.#sources.files.length} ${showPath(group[0]?.file ?? "")}`,
      );
      yield group;
    }
    // Last and all at once, since a question in between would wait behind the trees that are on order.
    for (const it of findUnknownVersions(compiler)) this.#summary.unknownVersions.add(it);
    for (const it of findUnknownDatabases(compiler)) this.#summary.unknownDatabases.add(it);
    this.#summary.missingClients.push(...findMissingClients(compiler));
    for (const it of compiler.findBrokenFiles())
      if (compiler.findFaultOf?.(it) !== MAPPER_STOPPED) this.#summary.broken.add(showPath(it));
    const files = batch.members.map(({ file }) => file);
    const unresolved = findUnresolvedImports(compiler, files);
    for (const specifiers of unresolved) this.#summary.addUnresolved(specifiers);
    // Only a run that writes a baseline pays to see what is missing behind another file.
    const writes = this.#options["prune-suppressions"] || this.#options["suppress-all"];
    const untyped = writes
      ? findImporters(batch.project, keepUnresolved(compiler, listOwnFiles(batch.project)))
      : files.filter((_, index) => unresolved[index]?.length !== 0);
    for (const it of untyped) this.#untyped.add(pathKey(it));
  }

  /** False where an import did not resolve, so that reports may be missing. */
  readonly hasTypes = (file: string): boolean => !this.#untyped.has(pathKey(file));

  /** No rule ran on it, so it does not count as checked. */
  noteUnparsed(file: string): void {
    this.#summary.unparsed.push(file);
  }

  /** Says what was and was not checked. False if the run fell short through a fault. */
  conclude(): boolean {
    const { strays, unreadable } = this.#plan;
    const { files, excluded } = this.#sources;
    const isEmpty = this.#summary.checked === 0;
    const { isLenient, verbose } = this.#options;
    const summary = this.#summary.describe(this.#engine.name, this.#sources, this.#plan, verbose);
    const lacksConfig = this.#summary.projects === 0 && strays.length > 0 && unreadable.size === 0;
    if (lacksConfig && !isLenient && this.#hasMapper) {
      if (excluded.size > 0) notify(summary);
      const subject = files.length === 1 ? strays.join() : `any of the ${files.length} files`;
      const remedy = strays.some((it) => TYPESCRIPT_EXTENSION.test(it))
        ? ""
        : ' For JavaScript, add a jsconfig.json with {"compilerOptions":{"strict":true}}.';
      throw new SetupError(`found no tsconfig.json that includes ${subject}.${remedy}`);
    }
    notify(summary);
    for (const [fault, blocked] of unreadable) notify(describeUnreadable(fault, blocked));
    if (!this.#hasMapper)
      notify(`${MAPPER_STOPPED} twice, so types from components are missing and no fix is made.`);
    const isAllIgnored =
      strays.length === 0 &&
      (["git", "flag", "config", "size", "generated"] as const).some((it) => excluded.has(it));
    return this.#hasMapper && unreadable.size === 0 && (!isEmpty || isAllIgnored || isLenient);
  }
}
