#!/usr/bin/env node
import Module from "node:module";
import { getMessage, SetupError } from "../util/errors.js";
import { version } from "../util/package.js";
import { HELP, parseOptions } from "./config/options.js";
import { findSources } from "./inputs/sources.js";
import { notify, print } from "./output/terminal.js";

// From Node 22.8 on, this spares each later run the compiling of ESLint and TypeScript.
(Module as { enableCompileCache?: () => unknown }).enableCompileCache?.();

async function main(args: readonly string[]): Promise<number> {
  try {
    const options = parseOptions(args);
    if (options.help || options.version) {
      print(options.help ? HELP : `${version}\n`);
      return 0;
    }
    // Loaded late, so that `--help` and bad flags answer at once.
    const { explainRule, run } = await import("./run.js");
    if (options.explain === undefined) return await run(findSources(options), options);
    print(explainRule(options.explain));
    return 0;
  } catch (error) {
    if (error instanceof SetupError) notify(error.reason);
    // A refusal by the system explains itself. Anything else is our fault, and needs its stack.
    else if (error instanceof Error && !("syscall" in error)) notify(error.stack ?? error.message);
    else notify(getMessage(error));
    return 2;
  }
}

// ESLint warns of an `.eslintignore`, which is the business of the project's own ESLint.
const printers = process.listeners("warning");
process.removeAllListeners("warning").on("warning", (warning) => {
  if (warning.name !== "ESLintIgnoreWarning") for (const print of printers) print(warning);
});
// A reader such as `head` may stop early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  notify(`cannot write to stdout: ${error.message}`);
  // The fault may come before the run has its own code, or after.
  process.once("exit", () => (process.exitCode = 2));
});
// Notes are no reason to fail, and there is nowhere left to say so.
process.stderr.on("error", () => undefined);
process.exitCode = await main(process.argv.slice(2));
