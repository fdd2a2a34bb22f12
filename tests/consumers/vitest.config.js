import os from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/consumers/*.test.ts"],
    globalSetup: "tests/consumers/set-up.ts",
    maxWorkers: os.availableParallelism(),
    env: { npm_config_prefer_offline: "true" },
    // Most projects are installed from the registry.
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
