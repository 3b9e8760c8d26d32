import { isBuiltin } from "node:module";
import { dirname, resolve, sep } from "node:path";
import { circleOf } from "./folder-graph.js";

/** The packages from the bottom up. Each may import only those before it. */
const layers = [
  "base",
  "numerics",
  "linalg",
  "mesh",
  "element",
  "formula",
  "fem",
  "solver",
  "fewbody",
  "problem",
  "cli",
  "web",
];

const packageOf = (path) => /.*\/packages\/([^/]+)\//.exec(path.replaceAll(sep, "/"))?.[1];

function fault(filename, specifier) {
  const own = packageOf(filename);
  if (!layers.includes(own)) return "unlisted";
  if (isBuiltin(specifier) || specifier.startsWith("node:")) return own === "cli" ? undefined : "node";
  if (specifier.startsWith("."))
    return packageOf(resolve(dirname(filename), specifier)) === own ? undefined : "relative";
  if (/^kantor($|\/)/.test(specifier)) return "upward";
  if (!specifier.startsWith("@kantor/")) return undefined;
  if (!layers.slice(0, layers.indexOf(own)).includes(specifier.split("/")[1])) return "upward";
  return own === "fewbody" && !specifier.endsWith("/public") ? "private" : undefined;
}

/**
 * An ESLint rule: imports go only downward, between packages and between the folders of one; `fewbody` imports only
 * what users can; and only `cli` touches Node.
 */
export const importDirection = {
  meta: {
    type: "problem",
    messages: {
      unlisted: "This package has no place in the order of imports; add it to scripts/import-rule.js.",
      node: 'Only the cli package may import "{{specifier}}"; the others also run in a browser.',
      relative: '"{{specifier}}" leaves this package; import a lower one as @kantor/NAME.',
      private: 'The fewbody package uses only public names; import from "{{specifier}}/public".',
      circle: "This import closes a circle of folders: {{circle}}. Move what they share into a folder below them.",
      upward: `"{{specifier}}" is not below this package; imports go ${layers.toReversed().join(" > ")}.`,
    },
  },
  create: (context) => ({
    "ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration, TSImportType"({ source }) {
      if (typeof source?.value !== "string") return;
      const messageId = fault(context.filename, source.value);
      if (messageId) context.report({ node: source, messageId, data: { specifier: source.value } });
      const root = /.*[/\\]packages[/\\][^/\\]+[/\\]src/.exec(context.filename)[0];
      const circle = !messageId && source.value.startsWith(".") && circleOf(root, context.filename, source.value);
      if (circle) context.report({ node: source, messageId: "circle", data: { circle: circle.join(" > ") } });
    },
  }),
};
