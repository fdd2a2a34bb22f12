#!/usr/bin/env node
import type { ESLint } from "eslint";
import path from "node:path";
import { messageOf, SetupError } from "../errors.js";
import { version } from "../package.js";
import { findSources } from "./files.js";
import { HELP, type Options, parseOptions } from "./options.js";
import { notify, showProgress } from "./terminal.js";

async function lint(options: Options): Promise<number> {
  const files = findSources(options.paths);
  // Loaded late, so that `--help` and bad flags answer at once.
  const [{ planRoutes }, { Runner }] = await Promise.all([
    import("./plan.js"),
    import("./lint.js"),
  ]);
  showProgress("Loading projects");
  const routes = planRoutes(files, options.settings.engine, notify);
  const runner = new Runner(routes, options, notify);
  const formatter = await runner.loadFormatter().catch((error: unknown) => {
    throw new SetupError(`cannot load the formatter "${options.format}". See --help.`, {
      cause: error,
    });
  });

  const results: ESLint.LintResult[] = [];
  for (const file of routes.keys()) {
    showProgress(`${results.length + 1}/${routes.size} ${path.relative(".", file)}`);
    results.push(...(await runner.lint(file)));
  }
  showProgress();

  const { maxWarnings } = options;
  const foundWarnings = results.reduce((sum, { warningCount }) => sum + warningCount, 0);
  const isOverLimit = foundWarnings > maxWarnings;
  const meta = isOverLimit ? { maxWarningsExceeded: { maxWarnings, foundWarnings } } : {};
  const report = await formatter.format(results, meta);
  if (report) process.stdout.write(`${report}\n`);

  const skipped = files.length - routes.size;
  if (skipped > 0) notify(`skipped ${skipped} ${skipped === 1 ? "file" : "files"} in no tsconfig.`);
  if (isOverLimit) notify(`found ${foundWarnings} warnings, and the limit is ${maxWarnings}.`);
  return isOverLimit || results.some(({ errorCount }) => errorCount > 0) ? 1 : 0;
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
    else notify(messageOf(error));
    return 2;
  }
}

// A reader such as `head` may stop early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});
process.exitCode = await main(process.argv.slice(2));
