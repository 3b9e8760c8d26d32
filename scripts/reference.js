// Rewrites docs/api/ and test/compatibility/surface.txt from the build. Names are only ever added to the latter.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { readExports, readSurface } from "./surface.js";

const SNAPSHOT = "test/compatibility/surface.txt";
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

export function readSnapshot() {
  const lines = existsSync(SNAPSHOT) ? readFileSync(SNAPSHOT, "utf8").trim().split("\n") : [];
  return new Map(lines.map((line) => line.split(" | ")).map(([heading, names]) => [heading, names.split(" ")]));
}

if (import.meta.filename === process.argv[1]) {
  const modules = readExports();
  mkdirSync("docs/api", { recursive: true });
  for (const [file, text] of referencePages(modules)) writeFileSync(file, text);
  const snapshot = readSnapshot();
  for (const [heading, names] of readSurface(modules))
    snapshot.set(heading, [...new Set([...(snapshot.get(heading) ?? []), ...names])].sort());
  writeFileSync(
    SNAPSHOT,
    [...snapshot]
      .map(([heading, names]) => `${heading} | ${names.join(" ")}\n`)
      .sort()
      .join(""),
  );
}
