import path from "node:path";
import { nativeConfigOf } from "../engines/native/index.js";
import { findNative } from "../engines/native/install.js";
import { RejectedConfig } from "../engines/native/workspace.js";
import { programConfigReader } from "../engines/program-configs.js";
import { ProjectFinder } from "../engines/tsconfigs.js";
import { SetupError } from "../errors.js";
import type { EngineChoice } from "../settings.js";

/** Where one file's types come from. */
export type Route =
  | { readonly engine: "native" }
  /** `project` is set where the project service would not look: above the nearest tsconfig. */
  | { readonly engine: "program"; readonly project?: string };

/** A route for each file that has a tsconfig. */
export function planRoutes(
  files: readonly string[],
  choice: EngineChoice,
  notify: (note: string) => void,
): Map<string, Route> {
  let finder: ProjectFinder | undefined;
  const rejected = new Set<string>();

  function programRoute(file: string): Route | undefined {
    finder ??= new ProjectFinder(programConfigReader());
    const project = finder.find(file);
    if (project === undefined) return undefined;
    const [nearest = project] = finder.configsAbove(path.dirname(file));
    const isNear = finder.findFrom(nearest, file) === project;
    return isNear ? { engine: "program" } : { engine: "program", project };
  }

  function routeOf(file: string): Route | undefined {
    const isNative = choice === "native" || (choice === "auto" && findNative(path.dirname(file)));
    if (!isNative) return programRoute(file);
    try {
      return nativeConfigOf(file) === undefined ? undefined : { engine: "native" };
    } catch (error) {
      if (!(error instanceof RejectedConfig)) throw error;
      const route = programRoute(file);
      if (!rejected.has(error.config)) {
        notify(
          `TypeScript 7 rejects ${error.config}, so the program engine checks it: ${error.diagnostic}`,
        );
      }
      rejected.add(error.config);
      return route;
    }
  }

  const routes = new Map(
    files.flatMap((file) => {
      const route = routeOf(file);
      return route ? [[file, route] as const] : [];
    }),
  );
  if (routes.size === 0) {
    const subject = files.length === 1 ? files.join() : `any of the ${files.length} files`;
    throw new SetupError(`found no tsconfig.json that includes ${subject}.`);
  }
  return routes;
}
