import fs from "node:fs";
import path from "node:path";
import { type FileEdit, NULL_AS_TAG, type Position } from "../model/facts.js";
import { getEntries, getStats } from "../projects/disk.js";
import { findRepositoryRoot } from "../projects/git.js";
import { isInPackage, isWithin, withSlashes } from "../projects/paths.js";
import { withoutBom } from "../projects/source-files.js";
import { listFolders } from "../projects/workspaces.js";
import { cached } from "../util/memo.js";

// A client does not say which schema it was generated from, so a column is found again by its model and its name.

const CLIENT_FILE = /\/(?:index\.d|models\/\w+)\.[cm]?ts$/;
const DEFAULT_CLIENT = /\/node_modules\/(?:\.prisma|@prisma)\/client\//;
const OUTPUT = /^\s*generator\s+\w+\s*\{(?:[^}]*?^\s*output\s*=\s*"(.*?)")?/gm;
// As in `packages/plugins/maps/prisma/schema/models`.
const DEEPEST_SCHEMA = 6;

const texts = new Map<string, { savedAt: number | undefined; lines: string[] }>();

/** With their line ends. An editor asks again after a file has changed. */
function readLines(file: string): string[] {
  const savedAt = getStats(file)?.mtimeMs;
  if (texts.get(file)?.savedAt !== savedAt) texts.delete(file);
  return cached(texts, file, () => ({
    savedAt,
    lines: savedAt === undefined ? [] : withoutBom(fs.readFileSync(file, "utf8")).split(/(?<=\n)/),
  })).lines;
}

const schemas = new Map<string, string[]>();

function listSchemas(client: string): string[] {
  const folder = path.dirname(client).replace(/[\\/]node_modules[\\/].*/, "");
  const root =
    findRepositoryRoot(folder) ?? (isWithin(process.cwd(), folder) ? process.cwd() : folder);
  return cached(schemas, root, () =>
    listFolders(root, DEEPEST_SCHEMA).flatMap((it) => {
      const names = getEntries(it).map(({ name }) => name);
      // A client keeps a copy of its schema.
      const own = names.includes("index-browser.js") ? [] : names;
      return own.filter((name) => name.endsWith(".prisma")).map((name) => path.join(it, name));
    }),
  );
}

function generates(schema: string, client: string): boolean {
  return [...readLines(schema).join("").matchAll(OUTPUT)].some(([, output]) =>
    output === undefined
      ? DEFAULT_CLIENT.test(withSlashes(client))
      : isWithin(path.resolve(path.dirname(schema), output), client),
  );
}

function findField(file: string, model: string, name: string): Position[] {
  const lines = readLines(file);
  const head = new RegExp(String.raw`^\s*(?:model|view|type)\s+${model}\s*\{`);
  const start = lines.findIndex((it) => head.test(it));
  const field = new RegExp(String.raw`^\s*(?:\}|${name}\s)`);
  const index = start < 0 ? -1 : lines.findIndex((it, at) => at > start && field.test(it));
  const column = lines[index]?.search(/(?<=^\s*)\w/) ?? -1;
  return column < 0 ? [] : [{ file, line: index + 1, column: column + 1 }];
}

/** Where the schema has a column of a generated client. Nothing for any other place, or in doubt. */
export function findInSchema({ file, line }: Position): Position | undefined {
  const client = withSlashes(file);
  if (!CLIENT_FILE.test(client) || (isInPackage(file) && !DEFAULT_CLIENT.test(client)))
    return undefined;
  const lines = readLines(file);
  const head = lines.findLast((it, at) => at < line && /^\s*export\s/.test(it));
  const model = /export type \$(\w+)Payload</.exec(head ?? "")?.[1];
  const name = /\w+/.exec(lines[line - 1] ?? "")?.[0];
  if (model === undefined || name === undefined) return undefined;
  const all = listSchemas(file);
  const fields = all.flatMap((it) => findField(it, model, name));
  const owners = all.filter((it) => generates(it, file));
  // A schema is one file, or a folder of them.
  return [
    fields,
    fields.filter((field) => owners.includes(field.file)),
    fields.filter((field) => owners.some((it) => isWithin(path.dirname(it), field.file))),
  ].find((it) => it.length === 1)?.[0];
}

/** The `///` tag of a field. Nothing where its comments have one already, or speak of `null`. */
export function buildSchemaTag({ file, line }: Position, value: boolean): FileEdit | undefined {
  const lines = readLines(file);
  const [above, own = ""] = [lines.slice(0, line - 1), lines[line - 1]];
  const comments = [
    ...above.slice(above.findLastIndex((it) => !/^\s*\/\//.test(it)) + 1),
    /\/\/.*/.exec(own)?.[0],
  ].join("");
  if (NULL_AS_TAG.test(comments) || /\bnull\b/i.test(comments)) return undefined;
  const [at, indent, lineEnd] = [above.join("").length, /^[ \t]*/.exec(own), /\r?\n/.exec(own)];
  const text = `${indent?.[0] ?? ""}/// @nullAs ${String(value)}${lineEnd?.[0] ?? "\n"}`;
  return { file, range: [at, at], text };
}
