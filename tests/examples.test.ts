import fs from "node:fs";
import { expect, test } from "vitest";
import { rules } from "../rules/index.js";
import { listReports, ROOT, temporaryProject } from "./support/project.js";

test("every rule reports on the examples, and its rewrites compile", () => {
  const project = temporaryProject({});
  fs.cpSync(`${ROOT}/examples`, project.root, { recursive: true });
  fs.rmSync(project.path("eslint.config.js"));
  fs.symlinkSync(`${ROOT}/node_modules`, project.path("node_modules"), "junction");
  const listRules = () => new Set(listReports(project, "--strict").map((it) => it.split(" ")[1]));
  expect(listRules()).toEqual(new Set(Object.keys(rules)));

  expect(project.cli("--strict", "--fix", "--unsafe").stderr).not.toContain("left out");
  expect(listRules().size).toBeLessThan(5);
  expect(project.node("node_modules/@typescript/native/bin/tsc").stdout).toBe("");
});
