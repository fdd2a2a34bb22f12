import { defineConfig } from "vitest/config";

export default defineConfig({
  // The first typed lint in a worker loads a compiler, and some tests start whole linters.
  test: { include: ["tests/**/*.test.ts"], exclude: ["tests/consumers/**"], testTimeout: 120_000 },
});
