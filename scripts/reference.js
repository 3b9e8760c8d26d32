// Rewrites docs/api/ from the build, and adds new names and their types to test/compatibility/, where none is ever changed.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { compileDeclarations, readExports, readSurface } from "./surface.js";
import { recordTypes } from "./type-record.js";

const SNAPSHOT = "test/compatibility/surface.txt";
const TYPES = "test/compatibility/types.txt";
const prose = (text) => text.replace(/`[^`]*`|[<*_|[\]]/g, (part) => (part.length > 1 ? part : `\\${part}`));

function section({ name, comment, signatures, bases, fields }) {
  const own = fields.filter(({ isOwn }) => isOwn);
  const lines = [
    `### ${name}`,
    signatures.length > 0 && ["```ts", ...signatures.map((signature) => name + signature), "```"].join("\n"),
    [prose(comment), bases.length > 0 && `Extends \`${bases.join("`, `")}\`.`].filter(Boolean).join(" "),
    own.map(({ text, comment }) => `- \`${text}\`${comment && ` — ${prose(comment)}`}`).join("\n"),
  ];
  return lines.filter(Boolean).join("\n\n");
}

/** The text of each page, by its file's name. */
export function referencePages(modules) {
  return modules.map(({ path, exports }) => {
    const part = (title, isType) => {
      const chosen = exports.filter(({ kind }) => (kind === "type") === isType);
      return chosen.length > 0 ? [`## ${title}`, ...chosen.map(section)] : [];
    };
    const parts = [
      `# ${path}`,
      "Made from the doc comments by `npm run reference`. Lists and fields are read-only.",
      ...part("Functions and values", false),
      ...part("Types", true),
    ];
    return [`docs/api/${path.split("/").at(-1)}.md`, `${parts.join("\n\n")}\n`];
  });
}

/** A file of lines "HEADING | TEXT", as a map from each heading to what `parse` makes of its text. */
function readLines(file, parse) {
  const lines = existsSync(file) ? readFileSync(file, "utf8").matchAll(/^(.*?) \| (.*)/gm) : [];
  return new Map([...lines].map(([, heading, text]) => [heading, parse(text)]));
}

function writeLines(file, map, format) {
  const lines = [...map].map(([heading, value]) => `${heading} | ${format(value)}\n`);
  writeFileSync(file, lines.sort().join(""));
}

export const readSnapshot = () => readLines(SNAPSHOT, (names) => names.split(" "));

export const readTypeRecord = (file = TYPES) => readLines(file, JSON.parse);

/** Adds the lines of a record that the file lacks. Those that it has stay as they are. */
export const addToTypeRecord = (record, file = TYPES) =>
  writeLines(file, new Map([...record, ...readTypeRecord(file)]), JSON.stringify);

if (import.meta.filename === process.argv[1]) {
  const declarations = compileDeclarations();
  const modules = readExports(declarations);
  mkdirSync("docs/api", { recursive: true });
  for (const [file, text] of referencePages(modules)) writeFileSync(file, text);
  const snapshot = readSnapshot();
  for (const [heading, names] of readSurface(modules))
    snapshot.set(heading, [...new Set([...(snapshot.get(heading) ?? []), ...names])].sort());
  writeLines(SNAPSHOT, snapshot, (names) => names.join(" "));
  addToTypeRecord(recordTypes(declarations));
}
