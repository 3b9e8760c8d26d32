import { isBuiltin } from "node:module";

const PREFIX = "\0required:";

/** A bundler plugin that answers a dependency's `require` of Node's own modules, which an ES module lacks. */
export function noRequire() {
  return {
    name: "no-require",
    resolveId: {
      order: "pre",
      handler(id, _importer, { kind }) {
        if (isBuiltin(id)) return kind === "require-call" ? PREFIX + id : { id, external: true };
      },
    },
    load: {
      filter: { id: /^\0required:/ },
      handler(id) {
        const name = id.slice(PREFIX.length);
        // A dependency of mathjs asks for it to seed random numbers, which formulas do not have.
        return name === "crypto" ? "" : `module.exports = process.getBuiltinModule(${JSON.stringify(name)});`;
      },
    },
  };
}
