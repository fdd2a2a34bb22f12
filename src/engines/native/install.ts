import type * as Ast from "@typescript/native/ast";
import type * as Sync from "@typescript/native/sync";
import { SetupError } from "../../errors.js";
import { cached } from "../../memo.js";
import type { Enums } from "../compiler.js";
import { findPackage, type Installed } from "../packages.js";

export interface NativeTypeScript {
  readonly API: typeof Sync.API;
  readonly enums: Enums;
}

export const INSTALL_NATIVE = "npm install --save-dev @typescript/native@npm:typescript@^7.1";

const found = new Map<string, Installed | undefined>();

function hasSyncApi(installed: Installed | undefined): boolean {
  return installed !== undefined && installed.major * 100 + installed.minor >= 701;
}

/** TypeScript 7.1 or later, as the linted project, the working folder or this plugin sees it. */
export function findNative(folder: string): Installed | undefined {
  const installed = cached(found, folder, () =>
    [folder, process.cwd(), undefined]
      .flatMap((from) =>
        ["@typescript/native", "typescript"].map((name) => findPackage(name, from)),
      )
      .find(hasSyncApi),
  );
  // It may be installed while an editor stays open.
  if (!installed) found.delete(folder);
  return installed;
}

export function loadNative(folder: string): NativeTypeScript {
  const installed = findNative(folder);
  if (!installed) {
    throw new SetupError(
      `the native engine needs TypeScript 7.1 or later. Install it:\n\n  ${INSTALL_NATIVE}\n`,
    );
  }
  const sync = installed.require("typescript/sync") as typeof Sync;
  const { NodeFlags, SyntaxKind } = installed.require("typescript/ast") as typeof Ast;
  return { API: sync.API, enums: { ...sync, NodeFlags, SyntaxKind } as unknown as Enums };
}
