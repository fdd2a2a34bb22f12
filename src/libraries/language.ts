import type { Library } from "./library.js";

const SELECTS = ["filter", "reverse", "slice", "sort", "toReversed", "toSorted"];
const VISITS = [
  "every",
  "filter",
  "find",
  "findIndex",
  "findLast",
  "flatMap",
  "forEach",
  "map",
  "some",
];

/** JavaScript's own lists and promises. A promise stands for what it holds. */
export const language: Library = {
  package: "typescript",
  copies: /\/lib\.es[\w.]*\.d\.ts$/,
  flows: [
    { names: VISITS, gives: "0(0)", from: ["receiver.[]"] },
    { names: SELECTS, gives: "result.[]", from: ["receiver.[]"] },
    { names: ["at", "find", "findLast"], gives: "result", from: ["receiver.[]"] },
    { names: ["map"], gives: "result.[]", from: ["0.()"] },
    { names: ["then"], gives: "0(0)", from: ["receiver"] },
    { names: ["then"], gives: "result", from: ["0.()", "1.()"] },
    { names: ["catch"], gives: "result", from: ["receiver", "0.()"] },
    { names: ["finally"], gives: "result", from: ["receiver"] },
    { names: ["freeze"], gives: "result", from: ["0"] },
  ],
};
