import { expect, test } from "vitest";
import { getTypeScriptMajor } from "../../src/projects/packages.js";
import { temporaryProject } from "../support/project.js";

const naming = (typescript) => JSON.stringify({ devDependencies: { typescript } });

test.each([
  [{}, Infinity],
  [{ "package.json": naming("latest") }, Infinity],
  [{ "package.json": naming("^5.6.0"), "app/package.json": "{}" }, 5],
  [{ "package.json": naming("^5.6.0"), "app/package.json": `\uFEFF${naming("~7.0.2")}` }, 7],
  [{ "package.json": naming("npm:@typescript/typescript6@^6"), "app/package.json": "{" }, 6],
  [
    {
      "app/package.json": naming("catalog:"),
      "pnpm-workspace.yaml": "catalog:\n  typescript: 5.9.3",
    },
    5,
  ],
  [
    {
      "app/package.json": naming("^6"),
      "node_modules/typescript/package.json": '{"version":"5.9.3"}',
    },
    5,
  ],
])("the TypeScript of %j is %d", (files, major) => {
  expect(getTypeScriptMajor(temporaryProject(files).path("app"))).toBe(major);
});
