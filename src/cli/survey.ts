import type { Engine, Project } from "../engines/engine.js";
import { unresolvedImports } from "../engines/imports.js";
import { nativeObstacle } from "../engines/native/binary.js";
import { nativeEngine } from "../engines/native/engine.js";
import { programEngine } from "../engines/program/engine.js";
import { SetupError } from "../errors.js";
import { shownPath } from "../projects/paths.js";
import type { Sources } from "../projects/sources.js";
import type { Settings } from "../settings.js";
import { readSource, type SourceText, withoutBom } from "./files.js";
import { type Batch, type Member, Plan } from "./plan.js";
import { describeUnreadable, Summary } from "./summary.js";
import { notify, showProgress } from "./terminal.js";

export function chooseEngine({ engine }: Settings, folder: string): Engine {
  if (engine === "program") return programEngine();
  const obstacle = engine === "auto" ? nativeObstacle(folder) : undefined;
  if (obstacle === undefined) return nativeEngine();
  notify(`${obstacle}, so the program engine is used.`);
  return programEngine();
}

/** A file as it was read, and a project that holds that very text. */
export interface Visit extends Member {
  readonly batch: Batch;
  readonly project: Project;
  readonly source: SourceText;
  /** Without a byte-order mark. */
  readonly text: string;
}

// The checker is asked about this many files at once.
const GROUP_SIZE = 24;

export function* inGroups<Each>(all: readonly Each[]): Iterable<Each[]> {
  for (let start = 0; start < all.length; start += GROUP_SIZE)
    yield all.slice(start, start + GROUP_SIZE);
}

/** Goes through every file with its project loaded, and keeps count of what it could not see. */
export class Survey {
  readonly #engine: Engine;
  readonly #sources: Sources;
  readonly #settings: Settings;
  readonly #plan: Plan;
  readonly #summary = new Summary();

  constructor(engine: Engine, sources: Sources, settings: Settings) {
    showProgress("Reading tsconfigs");
    this.#engine = engine;
    this.#sources = sources;
    this.#settings = settings;
    this.#plan = new Plan(engine, sources.files);
  }

  /** Each project's files, in groups. A project is let go after its last, unless `keepsProjects`. */
  *projects(keepsProjects: boolean): Iterable<Iterable<Visit[]>> {
    let earlier: Project[] = [];
    for (const batch of this.#plan.batches()) {
      // Only now, so that the files which both have in common need not be parsed again.
      for (const project of earlier) project.dispose();
      this.#summary.projects++;
      if (batch.project.compiler.nullChecks === "assumed" && this.#settings.assumeNullChecks) {
        notify(
          `${shownPath(batch.config)} has strictNullChecks off. It is checked as if they were on, ` +
            "so there are reports and suggestions but no safe fixes.",
        );
      }
      const opened = new Set([batch.project]);
      yield this.#groups(batch, opened);
      earlier = keepsProjects ? [] : [...opened];
    }
  }

  *#groups(batch: Batch, opened: Set<Project>): Iterable<Visit[]> {
    const { compiler } = batch.project;
    for (const members of inGroups(batch.members)) {
      const trees = members.map(({ file }) => compiler.sourceFile(file));
      for (const specifiers of unresolvedImports(
        compiler,
        trees.filter((it) => it !== undefined),
      )) {
        this.#summary.addUnresolved(specifiers);
      }
      this.#summary.checked += members.length;
      showProgress(
        `${this.#summary.checked}/${this.#sources.files.length} ${shownPath(members[0]?.file ?? "")}`,
      );
      yield members.map(({ file, spellings }, index) => {
        const source = readSource(file);
        const text = withoutBom(source.text);
        // It is in an encoding that the compiler read otherwise, or it has just changed.
        const isSame = withoutBom(trees[index]?.text ?? "") === text;
        const project = isSame ? batch.project : batch.project.withTexts(new Map([[file, text]]));
        opened.add(project);
        return { batch, project, file, spellings, source, text };
      });
    }
  }

  /** Says what was and was not checked. False if the run fell short through a fault. */
  conclude(): boolean {
    const { strays, unreadable } = this.#plan;
    const { files, excluded } = this.#sources;
    const isEmpty = this.#summary.checked === 0;
    if (isEmpty && strays.length > 0 && unreadable.size === 0 && excluded.size === 0) {
      const subject = files.length === 1 ? strays.join() : `any of the ${files.length} files`;
      throw new SetupError(`found no tsconfig.json that includes ${subject}.`);
    }
    notify(this.#summary.describe(this.#engine.name, this.#sources, this.#plan));
    for (const [fault, blocked] of unreadable) notify(describeUnreadable(fault, blocked));
    const isAllIgnored = strays.length === 0 && (excluded.has("git") || excluded.has("flag"));
    return unreadable.size === 0 && (!isEmpty || isAllIgnored);
  }
}
