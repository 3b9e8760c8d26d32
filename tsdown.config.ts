import { defineConfig } from "tsdown";
import manifest from "./package.json" with { type: "json" };
import { plotLibraries } from "./scripts/plot-libraries.js";
import { thirdPartyNotices } from "./scripts/third-party-notices.js";

const subPaths = ["linalg", "mesh", "element", "solver", "fewbody", "problem"];

// One build for all entries, so that they share one copy of each class. Whatever is not among the `dependencies` of
// package.json is inlined: a few files load much faster than many.
export default defineConfig({
  entry: {
    index: "src/index.ts",
    cli: "packages/cli/src/main.ts",
    threads: "packages/cli/src/threads/public.ts",
    "thread-worker": "packages/cli/src/threads/worker.ts",
    "sweep-worker": "packages/cli/src/sweep/worker.ts",
    plot: "packages/problem/src/plot/public.ts",
    ...Object.fromEntries(subPaths.map((name) => [name, `packages/${name}/src/public.ts`])),
  },
  define: { KANTOR_VERSION: JSON.stringify(manifest.version) },
  // The workspaces are reached through node_modules, where declarations are made only in eager mode.
  dts: { eager: true },
  checks: { pluginTimings: false },
  fixedExtension: false,
  deps: { onlyBundle: false },
  plugins: [plotLibraries(), thirdPartyNotices()],
});
