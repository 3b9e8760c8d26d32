import { defineConfig, type UserConfig } from "tsdown";
import manifest from "./package.json" with { type: "json" };
import { galleryTexts } from "./scripts/gallery.js";
import { inlineDecompositions } from "./scripts/inline-decompositions.js";
import { noRequire } from "./scripts/no-require.js";
import { plotLibraries } from "./scripts/plot-libraries.js";
import { thirdPartyNotices } from "./scripts/third-party-notices.js";

const subPaths = ["base", "numerics", "linalg", "mesh", "element", "fem", "solver", "fewbody", "problem"];

const common = {
  define: { KANTOR_VERSION: JSON.stringify(manifest.version) },
  checks: { pluginTimings: false },
  fixedExtension: false,
  plugins: [noRequire(), inlineDecompositions(), plotLibraries(), thirdPartyNotices()],
};

// One build for all entries, so that they share one copy of each class. Whatever is not among the `dependencies` of
// package.json is inlined: a few files load much faster than many.
const library: UserConfig = {
  entry: {
    index: "src/index.ts",
    cli: "packages/cli/src/main.ts",
    threads: "packages/cli/src/threads/public.ts",
    "thread-worker": "packages/cli/src/threads/worker.ts",
    "sweep-worker": "packages/cli/src/sweep/worker.ts",
    plot: "packages/problem/src/drawing/public.ts",
    ...Object.fromEntries(subPaths.map((name) => [name, `packages/${name}/src/public.ts`])),
    linalg: "src/linalg.ts",
  },
  ...common,
  // The workspaces are reached through node_modules, where declarations are made only in eager mode.
  dts: { eager: true },
  // Every entry but those of `cli` must also run in a browser, so dependencies come in their portable builds.
  platform: "neutral",
  inputOptions: { resolve: { mainFields: ["module", "main"] } },
  // Comments only slow the start. The declarations keep theirs.
  outputOptions: { comments: { legal: true, annotation: true, jsdoc: false } },
  deps: { onlyBundle: false },
};

const playground: UserConfig = {
  ...common,
  entry: { page: "packages/web/src/page/main.ts", worker: "packages/web/src/worker/main.ts" },
  outDir: "dist/playground",
  platform: "browser",
  define: { ...common.define, KANTOR_EXAMPLES: JSON.stringify(galleryTexts()) },
  copy: "packages/web/assets/*",
  dts: false,
  minify: true,
  deps: { onlyBundle: false, alwaysBundle: [/./] },
};

export default defineConfig([library, playground]);
