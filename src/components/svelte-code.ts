import path from "node:path";
import type { Framework } from "../projects/frameworks.js";
import { type Generated, UNSEEN } from "./generated.js";
import { loadSvelteTool, locateShims } from "./svelte-tools.js";

const VERBATIM = 0;

export function generateSvelte(file: string, content: string, svelte: Framework): Generated {
  const {
    code,
    isTsFile,
    spanMappings = [],
  } = loadSvelteTool("svelte2tsx", svelte).svelte2tsx(content, {
    filename: file,
    isTsFile: "infer",
    emitJsDoc: true,
    generateSpanMapping: true,
    shimPaths: [locateShims(svelte).shown, path.join(svelte.folder, "svelte-html.d.ts")],
  });
  // A preprocessor's block is plain text to Svelte.
  const [, language] = /^<template\s[^>]*\blang=["']?(?!html)(\w+)/m.exec(content) ?? [];
  return {
    text: code,
    extension: isTsFile ? ".ts" : ".js",
    copies: spanMappings.flatMap(([generated, length, original, , kind]) =>
      kind === VERBATIM ? [{ generated, original, length }] : [],
    ),
    fault:
      language === undefined
        ? undefined
        : { code: UNSEEN, cause: `its template is in ${language}` },
  };
}
