import type { CompileError, Project } from "../../compiler/engine.js";
import { pathKey } from "../../projects/paths.js";
import { cached, groupBy, memoize } from "../../util/memo.js";
import type { Batch, Member } from "../inputs/plan.js";
import { findDependents } from "./dependents.js";

/** New texts for some files, without a byte-order mark. */
export type Texts = ReadonlyMap<Member, string>;

/** A file as one project compiles it. */
export interface Place {
  readonly batch: Batch;
  readonly file: string;
}

export type NewError = CompileError & Place;

const getContents = memoize(
  ({ project }: Batch) => new Set(project.compiler.fileNames().map(pathKey)),
);

/** The texts that a project takes in, under the names that it knows them by. */
function findTextsIn(batch: Batch, texts: Texts): Map<string, string> {
  return new Map(
    [...texts].flatMap(([{ spellings }, text]) =>
      spellings.filter((it) => getContents(batch).has(pathKey(it))).map((it) => [it, text]),
    ),
  );
}

/** Compiles projects with fixes in memory, and tells the errors that they add. */
export class CompileCheck {
  readonly #batches: readonly Batch[];
  readonly #oldErrors = new Map<Batch, Map<string, CompileError[]>>();
  #view: { batch: Batch; texts: Map<string, string>; project: Project } | undefined;

  constructor(batches: readonly Batch[]) {
    this.#batches = batches;
  }

  /** A project with these texts, until the next call. Each has a checker, so only the last is kept. */
  view(batch: Batch, all: Texts): Project {
    const texts = findTextsIn(batch, all);
    if (texts.size === 0) return batch.project;
    const last = this.#view;
    const isSame =
      last?.batch === batch &&
      last.texts.size === texts.size &&
      [...texts].every(([it, text]) => last.texts.get(it) === text);
    if (last && isSame) return last.project;
    const project = batch.project.withTexts(texts);
    last?.project.dispose();
    this.#view = { batch, texts, project };
    return project;
  }

  /** Every file that can depend on the changed ones, in each project that takes one in. */
  placesReachedBy(texts: Texts): Place[] {
    const owners = new Map(
      this.#batches.flatMap((batch) => batch.members.map(({ file }) => [pathKey(file), batch])),
    );
    return this.#batches.flatMap((batch) =>
      findDependents(batch.project, [...findTextsIn(batch, texts).keys()])
        .filter((file) => (owners.get(pathKey(file)) ?? batch) === batch)
        .map((file) => ({ batch, file })),
    );
  }

  /** An old error is known by its code, since a fix can move it or change the types in its text. */
  newErrors(texts: Texts, places: readonly Place[]): NewError[] {
    return [...groupBy(places, ({ batch }) => batch)].flatMap(([batch, own]) => {
      const errors = this.view(batch, texts).errorsIn(own.map(({ file }) => file));
      const byFile = groupBy(errors, ({ file }) => file);
      const before = this.#errorsBefore(batch, [...byFile.keys()]);
      return [...byFile].flatMap(([file, after]) =>
        [...groupBy(after, ({ code }) => code)].flatMap(([code, alike]) => {
          const old = before.get(file)?.filter((it) => it.code === code) ?? [];
          if (alike.length <= old.length) return [];
          const added = alike.find(({ text }) => !old.some((it) => it.text === text)) ?? alike[0];
          return added ? [{ ...added, batch }] : [];
        }),
      );
    });
  }

  /** Only files with errors afterwards need the project to be compiled as it was. */
  #errorsBefore(batch: Batch, files: readonly string[]): ReadonlyMap<string, CompileError[]> {
    const known = cached(this.#oldErrors, batch, () => new Map<string, CompileError[]>());
    const missing = files.filter((file) => !known.has(file));
    const found = groupBy(batch.project.errorsIn(missing), ({ file }) => file);
    for (const file of missing) known.set(file, found.get(file) ?? []);
    return known;
  }
}
