import path from "node:path";

/** The one place that compares paths: compilers use `/` everywhere, and some disks ignore case. */
export interface Paths {
  /** With `/` for a separator, as compilers, globs and git spell it. */
  readonly withSlashes: (file: string) => string;
  /** One spelling for all the names of an absolute path. */
  readonly pathKey: (file: string) => string;
  readonly isSamePath: (a: string, b: string) => boolean;
  /** A folder is within itself. */
  readonly isWithin: (folder: string, file: string) => boolean;
  readonly isInPackage: (file: string) => boolean;
  /** A UNC path, as to a share or to WSL. */
  readonly isNetworkPath: (file: string) => boolean;
  /** For a reader or a glob. A file on another drive stays absolute. */
  readonly relativePath: (folder: string, file: string) => string;
  /** A folder and all above it, nearest first. */
  readonly foldersUpFrom: (folder: string) => string[];
}

export function createPaths(system: path.PlatformPath, ignoresCase: boolean): Paths {
  const withSlashes = (file: string): string =>
    system.sep === "/" ? file : file.replaceAll("\\", "/").replace(/^\/\/\?\/(?=\w:)/, "");
  const pathKey = (file: string): string => {
    const key = withSlashes(file).replace(/\/$/, "");
    return ignoresCase ? key.toLowerCase() : key;
  };
  const foldersUpFrom = (folder: string): string[] => {
    const parent = system.dirname(folder);
    return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)];
  };
  return {
    withSlashes,
    pathKey,
    isSamePath: (a, b) => pathKey(a) === pathKey(b),
    isWithin: (folder, file) => `${pathKey(file)}/`.startsWith(`${pathKey(folder)}/`),
    isInPackage: (file) => `${pathKey(file)}/`.includes("/node_modules/"),
    isNetworkPath: (file) => system.sep !== "/" && withSlashes(file).startsWith("//"),
    relativePath: (folder, file) => withSlashes(system.relative(folder, file)),
    foldersUpFrom,
  };
}

export const {
  withSlashes,
  pathKey,
  isSamePath,
  isWithin,
  isInPackage,
  isNetworkPath,
  relativePath,
  foldersUpFrom,
} = createPaths(path, process.platform === "win32" || process.platform === "darwin");

/** A path as the user would type it. */
export function showPath(file: string): string {
  return relativePath(process.cwd(), file) || ".";
}
