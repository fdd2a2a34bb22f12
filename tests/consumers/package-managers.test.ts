import { describe, expect, test } from "vitest";
import {
  consumer,
  expectToFixOn,
  NPM,
  PLUGIN,
  PNPM,
  YARN,
  YARN_CLASSIC,
  yarnFiles,
} from "./consumer.js";

const MANAGERS = { npm: NPM, pnpm: PNPM, "Yarn 1": YARN_CLASSIC, "Yarn 4": YARN };

describe.each([
  ["npm", "5.6.2"],
  ["npm", "7.0.2"],
  ["npm", "7.1.2"],
  ["npm", undefined],
  ["pnpm", "5.6.2"],
  ["pnpm", "7.0.2"],
  ["pnpm", undefined],
  ["Yarn 1", "6.0.3"],
  ["Yarn 1", "7.0.2"],
  ["Yarn 4", "5.9.3"],
  ["Yarn 4", undefined],
])("with %s, no ESLint and TypeScript %s", (name, version) => {
  const manager = MANAGERS[name];
  const manifest = JSON.stringify({ private: true, devDependencies: { typescript: version } });
  const files = { ...yarnFiles("node-modules"), "package.json": manifest };
  const project = consumer([PLUGIN], files, manager);

  test("one line installs it, it runs natively, and tsc stays", () => {
    expectToFixOn("native", project);
    if (version) expect(project.bin("tsc", "--version").stdout.trim()).toBe(`Version ${version}`);
  });
});

describe("under Yarn PnP", () => {
  const project = consumer(
    [PLUGIN, "typescript@5.9.3", "@types/react@19.3.4"],
    yarnFiles("pnp"),
    YARN,
  );

  test("the program engine sees the imports", () => {
    expect(expectToFixOn("program", project)).toContain("Yarn PnP");
    project.write({
      "src/b.ts":
        'import type { AriaAttributes } from "react";\nexport const f = (it: AriaAttributes) => !it["aria-checked"];',
    });
    expect(project.bin("eslint-plugin-tristate").stdout).toContain("no-truthiness");
  });
});
