import os from "node:os";
import { afterEach, expect, test, vi } from "vitest";
import { tuneChecker } from "../../../src/cli/config/tuning.js";

afterEach(() => vi.unstubAllEnvs());

function tuned(isFixing, { GOGC, GOMEMLIMIT } = {}) {
  vi.stubEnv("GOGC", GOGC);
  vi.stubEnv("GOMEMLIMIT", GOMEMLIMIT);
  tuneChecker(isFixing);
  return [process.env.GOGC, process.env.GOMEMLIMIT];
}

test("a lint's checker collects seldom, within half of the memory", () => {
  const [percent, limit] = tuned(false);
  expect(percent).toBe("200");
  expect(Number(limit)).toBeGreaterThan(0);
  expect(Number(limit)).toBeLessThanOrEqual(os.totalmem() / 2);
});

test("a fix's checker collects often", () => {
  expect(tuned(true)).toEqual(["50", undefined]);
});

test("the user's own setting stands alone", () => {
  expect(tuned(false, { GOGC: "80" })).toEqual(["80", undefined]);
  expect(tuned(true, { GOMEMLIMIT: "1GiB" })).toEqual([undefined, "1GiB"]);
});
