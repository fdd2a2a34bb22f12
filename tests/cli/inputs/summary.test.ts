import { expect, test } from "vitest";
import { formatCount } from "../../../src/cli/inputs/summary.js";

test.each([
  [0, "0 files"],
  [1, "1 file"],
  [999, "999 files"],
  [1000, "1,000 files"],
  [123_456, "123,456 files"],
  [1_234_567, "1,234,567 files"],
])("a count of %i reads %s", (count, text) => {
  expect(formatCount(count, "file")).toBe(text);
});
