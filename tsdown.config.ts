import { fileURLToPath } from "node:url";
import { defineConfig } from "tsdown";
import manifest from "./package.json" with { type: "json" };
import { thirdPartyNotices } from "./scripts/third-party-notices.js";

const subPaths = ["linalg", "mesh", "element", "solver", "fewbody", "problem"];

// Vega's builds for Node would bring in the file system and a native canvas. Figures need neither.
const forBrowser = (name: string): [string, string] => [
  name,
  fileURLToPath(import.meta.resolve(name)).replace(".node.js", ".browser.js"),
];

// One build for all entries, so that they share one copy of each class. Whatever is not among the `dependencies` of
// package.json is inlined: a few files load much faster than many.
export default defineConfig({
  entry: {
    index: "src/index.ts",
    cli: "packages/cli/src/main.ts",
    "sweep-worker": "packages/cli/src/sweep/worker.ts",
    plot: "packages/problem/src/plot/public.ts",
    ...Object.fromEntries(subPaths.map((name) => [name, `packages/${name}/src/public.ts`])),
  },
  alias: Object.fromEntries(["vega-canvas", "vega-loader"].map(forBrowser)),
  define: { KANTOR_VERSION: JSON.stringify(manifest.version) },
  // The workspaces are reached through node_modules, where declarations are made only in eager mode.
  dts: { eager: true },
  checks: { pluginTimings: false },
  fixedExtension: false,
  deps: { onlyBundle: false },
  plugins: [thirdPartyNotices()],
});
