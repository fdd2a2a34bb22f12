import fs from "node:fs";
import { expect } from "vitest";
import { ROOT, temporaryProject, tsconfig } from "./project.js";

/** A project that has the real Vue and Svelte. */
export function componentProject(files, frameworks = ["vue", "svelte"]) {
  const options = { lib: ["es2022", "dom"], allowJs: true, skipLibCheck: true, jsx: "preserve" };
  const project = temporaryProject({ "tsconfig.json": tsconfig(options), ...files });
  fs.mkdirSync(project.path("node_modules"), { recursive: true });
  for (const name of frameworks)
    fs.symlinkSync(
      `${ROOT}/node_modules/${name}`,
      project.path(`node_modules/${name}`),
      "junction",
    );
  return project;
}

export function lintProject(project, ...flags) {
  const { stdout, stderr, status } = project.cli("--format=json", ...flags);
  expect(status, stderr).toBeLessThan(2);
  const reports = JSON.parse(stdout).flatMap(({ filePath, messages }) =>
    messages.map((it) => ({ ...it, file: filePath.slice(project.root.length + 1) })),
  );
  return { reports, stderr, status };
}

export const vue = (script, template = "") =>
  `<script setup lang="ts">\n${script}\n</script>\n\n<template>\n${template}\n</template>\n`;
