import fs from "node:fs";
import path from "node:path";
import { readManifest } from "./packages.js";
import { foldersUpFrom } from "./paths.js";

/** By the name of its package, which is also the extension of its components. */
export const FRAMEWORKS = {
  vue: { title: "Vue", oldestMajor: 3 },
  svelte: { title: "Svelte", oldestMajor: 4 },
} as const;

export type FrameworkName = keyof typeof FRAMEWORKS;

/** A copy of Vue or Svelte that a project has installed. */
export interface Framework {
  readonly name: FrameworkName;
  /** The folder whose `node_modules` has it, or a link to it. */
  readonly owner: string;
  readonly folder: string;
  readonly version: string;
}

export const FRAMEWORK_NAMES = Object.keys(FRAMEWORKS) as FrameworkName[];

export function getFrameworkName(file: string): FrameworkName | undefined {
  return FRAMEWORK_NAMES.find((name) => file.endsWith(`.${name}`));
}

export function isComponent(file: string): boolean {
  return getFrameworkName(file) !== undefined;
}

function findInstalledIn(owner: string, name: FrameworkName): Framework[] {
  const folder = path.join(owner, "node_modules", name);
  if (!fs.existsSync(folder)) return [];
  const version = String(readManifest(folder).version);
  return [{ name, owner, folder: fs.realpathSync(folder), version }];
}

function isSupported({ name, version }: Framework): boolean {
  return Number.parseInt(version) >= FRAMEWORKS[name].oldestMajor;
}

/** The framework that a component is built with, if it is installed and new enough. */
export function findFramework(component: string): Framework | undefined {
  const name = getFrameworkName(component);
  const [nearest] = name
    ? foldersUpFrom(path.dirname(component)).flatMap((it) => findInstalledIn(it, name))
    : [];
  return nearest && isSupported(nearest) ? nearest : undefined;
}

export function describeMissing(name: FrameworkName): string {
  const { title, oldestMajor } = FRAMEWORKS[name];
  return `${title} ${oldestMajor} or later is not installed`;
}

/** Those that any of some files could import. Without one, none of the code for components is loaded. */
export function findFrameworksAbove(files: readonly string[]): Framework[] {
  const folders = new Set(files.map((it) => path.dirname(it)));
  for (const folder of folders) folders.add(path.dirname(folder));
  return [...folders]
    .filter((it) => fs.existsSync(path.join(it, "node_modules")))
    .flatMap((it) => FRAMEWORK_NAMES.flatMap((name) => findInstalledIn(it, name)))
    .filter(isSupported);
}
