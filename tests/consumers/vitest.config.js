import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/consumers/*.test.ts"],
    globalSetup: "tests/consumers/pack.ts",
    // Each project is installed from the registry.
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
