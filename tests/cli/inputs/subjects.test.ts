import { expect, test } from "vitest";
import { splitIntoGroups } from "../../../src/cli/inputs/subjects.js";

test("a group ends with enough files or enough text, and no file is lost", () => {
  const files = [60_000, ...Array(25).fill(1), 60_000, 1].map((it) => ({ text: "a".repeat(it) }));
  const groups = [...splitIntoGroups(files)];
  expect(groups.map((it) => it.length)).toEqual([1, 24, 2, 1]);
  expect(groups.flat()).toEqual(files);
});
