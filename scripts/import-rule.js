import { isBuiltin } from "node:module";
import { dirname, resolve, sep } from "node:path";

/** The packages from the bottom up. Each may import only those before it. */
const layers = ["base", "linalg", "mesh", "element", "solver", "fewbody", "problem", "cli", "web"];

const packageOf = (path) => /.*\/packages\/([^/]+)\//.exec(path.replaceAll(sep, "/"))?.[1];

function fault(filename, specifier) {
  const own = packageOf(filename);
  if (!layers.includes(own)) return "unlisted";
  if (isBuiltin(specifier) || specifier.startsWith("node:")) return own === "cli" ? undefined : "node";
  if (specifier.startsWith("."))
    return packageOf(resolve(dirname(filename), specifier)) === own ? undefined : "relative";
  if (/^kantor($|\/)/.test(specifier)) return "upward";
  if (!specifier.startsWith("@kantor/")) return undefined;
  return layers.slice(0, layers.indexOf(own)).includes(specifier.split("/")[1]) ? undefined : "upward";
}

/** An ESLint rule: imports go only downward, and only `cli` touches Node. */
export const importDirection = {
  meta: {
    type: "problem",
    messages: {
      unlisted: "This package has no place in the order of imports; add it to scripts/import-rule.js.",
      node: 'Only the cli package may import "{{specifier}}"; the others also run in a browser.',
      relative: '"{{specifier}}" leaves this package; import a lower one as @kantor/NAME.',
      upward: `"{{specifier}}" is not below this package; imports go ${layers.toReversed().join(" > ")}.`,
    },
  },
  create: (context) => ({
    "ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration, TSImportType"({ source }) {
      if (typeof source?.value !== "string") return;
      const messageId = fault(context.filename, source.value);
      if (messageId) context.report({ node: source, messageId, data: { specifier: source.value } });
    },
  }),
};
