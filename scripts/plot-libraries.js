import { fileURLToPath } from "node:url";

/** A bundler plugin that every build of `kantor/plot` needs. */
export function plotLibraries() {
  return {
    name: "plot-libraries",
    // Vega's builds for Node would bring in the file system and a native canvas. Figures need neither.
    resolveId: {
      filter: { id: /^vega-(canvas|loader)$/ },
      handler: (name) => fileURLToPath(import.meta.resolve(name)).replace(".node.js", ".browser.js"),
    },
    // The bundler garbles lone surrogates when it joins strings, as in Temml's pattern for tokens. Escapes mean the same there.
    transform: {
      filter: { id: /temml\.mjs$/ },
      handler: (code) =>
        code.replace(String.raw`"|[\uD800-\uDBFF][\uDC00-\uDFFF]"`, (text) => text.replaceAll("\\", "\\\\")),
    },
  };
}
