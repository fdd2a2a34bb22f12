#!/usr/bin/env node
import { getMessage, SetupError } from "../util/errors.js";
import { version } from "../util/package.js";
import { HELP, type Options, parseOptions } from "./config/options.js";
import { findSources } from "./inputs/sources.js";
import { notify } from "./output/terminal.js";

async function lint(options: Options): Promise<number> {
  const sources = findSources(options.paths, options.ignore);
  // Loaded late, so that `--help` and bad flags answer at once.
  const { run } = await import("./run.js");
  return run(sources, options);
}

async function main(args: readonly string[]): Promise<number> {
  try {
    const options = parseOptions(args);
    if (!options.help && !options.version) return await lint(options);
    process.stdout.write(options.help ? HELP : `${version}\n`);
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
  if (error.code !== "EPIPE") throw error;
});
process.exitCode = await main(process.argv.slice(2));
