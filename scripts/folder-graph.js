// Which folders of a package import which, for the lint rule against circles.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";

const RELATIVE_IMPORT = /(?:from|import) ?\(?"(\.[^"]*)"/g;

/** An import as an edge between two entries of the deepest folder that holds both files. Folders end in a slash. */
function edgeOf(root, file, specifier) {
  const [from, to] = [file, resolve(dirname(file), specifier)].map((path) => relative(root, path).split(sep));
  const depth = from.findIndex((name, k) => name !== to[k]);
  return [from, to].map((names) => names.slice(0, depth + 1).join("/") + (names.length > depth + 1 ? "/" : ""));
}

const graphs = new Map();

function graphOf(root) {
  if (graphs.has(root)) return graphs.get(root);
  const graph = new Map();
  for (const name of existsSync(root) ? readdirSync(root, { recursive: true }) : []) {
    if (!name.endsWith(".ts")) continue;
    for (const [, specifier] of readFileSync(join(root, name), "utf8").matchAll(RELATIVE_IMPORT)) {
      const [from, to] = edgeOf(root, join(root, name), specifier);
      graph.set(from, (graph.get(from) ?? new Set()).add(to));
    }
  }
  graphs.set(root, graph);
  return graph;
}

/** The shortest circle that an import closes, if a folder is on it. `root` is the package's source folder. */
export function circleOf(root, file, specifier) {
  const [from, to] = edgeOf(root, file, specifier);
  const paths = new Map([[to, [from, to]]]);
  for (const [entry, path] of paths) {
    if (entry === from) return path.some((name) => name.endsWith("/")) ? path : undefined;
    for (const next of graphOf(root).get(entry) ?? []) if (!paths.has(next)) paths.set(next, [...path, next]);
  }
}
