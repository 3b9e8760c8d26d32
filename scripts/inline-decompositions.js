import { fileURLToPath } from "node:url";

const SOURCE = fileURLToPath(new URL("../node_modules/ml-matrix/src/index.js", import.meta.url));

/**
 * A bundler plugin that inlines what `numerics` uses of ml-matrix, since loading the whole package slows every command.
 * The converters of `linalg` still import the installed one, whose classes users share.
 */
export function inlineDecompositions() {
  return {
    name: "inline-decompositions",
    resolveId: {
      order: "pre",
      handler: (id, importer) => (id === "ml-matrix" && /[/\\]numerics[/\\]/.test(importer) ? SOURCE : undefined),
    },
  };
}
