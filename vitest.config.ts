import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: { name: "source", isolate: false, include: ["packages/*/test/**/*.test.ts"], exclude: ["**/slow/**"] },
      },
      // The tests under test/ may use dist/, which is built anew before any of them starts.
      {
        extends: true,
        test: {
          name: "built",
          include: ["test/**/*.test.ts"],
          exclude: ["test/slurm/**", "**/slow/**"],
          globalSetup: "test/build.ts",
        },
      },
    ],
  },
});
