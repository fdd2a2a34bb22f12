import os from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.ts"],
    exclude: ["tests/consumers/**"],
    // By default one core is left idle, which is half of a small machine.
    maxWorkers: os.availableParallelism(),
    // A worker then loads the compiler and parses its `lib` once, and not for each file.
    isolate: false,
    // The first typed lint in a worker loads a compiler, and some tests start whole linters.
    testTimeout: 120_000,
  },
});
