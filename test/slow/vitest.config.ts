import { defineConfig } from "vitest/config";

// The published values that take minutes: every test in a folder named slow.
export default defineConfig({
  test: {
    include: ["packages/*/test/slow/**/*.test.ts", "test/slow/**/*.test.ts"],
    globalSetup: "test/build.ts",
    maxWorkers: 2,
    testTimeout: 1_800_000,
  },
});
