import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, suggestName } from "@kantor/base";
import { writeFolder } from "./files.ts";

interface Example {
  /** Such as `problems/hydrogen.yaml`. */
  readonly name: string;
  readonly text: string;
}

const FOLDER = fileURLToPath(new URL("../examples", import.meta.url));

const readExamples = (): Example[] =>
  readdirSync(FOLDER)
    .sort()
    .flatMap((topic) =>
      readdirSync(join(FOLDER, topic), { withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map(({ name }) => `${topic}/${name}`)
        .sort(),
    )
    .map((name) => ({ name, text: readFileSync(join(FOLDER, name), "utf8") }));

/** The first sentence of the opening comment. */
function summary({ text }: Example): string {
  const comment = /^((#|\/\/) .*\n)+/.exec(text)?.[0].replace(/^(#|\/\/) /gm, "") ?? "An input file.";
  return comment.replace(/\s+/g, " ").replace(/(?<!et al)\. .*/, ".");
}

function listing(examples: readonly Example[]): string {
  const width = Math.max(...examples.map(({ name }) => basename(name).length));
  const room = process.stdout.isTTY ? Math.max(20, (process.stdout.columns || 80) - width - 5) : Infinity;
  const lines = examples.flatMap((example, k) => {
    const [topic, words] = [dirname(example.name), summary(example)];
    const line = `  ${basename(example.name).padEnd(width)}  ${words.length > room ? `${words.slice(0, room - 3)}...` : words}`;
    return k > 0 && dirname(examples[k - 1].name) === topic ? [line] : [topic, line];
  });
  return `${lines.join("\n")}\n\nCopy one, or a whole topic, into this folder: kantor examples morse-molecule\n`;
}

const withoutExtension = (name: string): string => name.slice(0, name.length - extname(name).length);

function find(examples: readonly Example[], wanted: string): Example[] {
  const spellings = ({ name }: Example): string[] =>
    [name, basename(name)].flatMap((each) => [each, withoutExtension(each)]);
  const topic = examples.filter(({ name }) => dirname(name) === wanted);
  const found = topic.length > 0 ? topic : examples.filter((example) => spellings(example).includes(wanted));
  const names = found.map(({ name }) => name);
  if (new Set(names.map(dirname)).size > 1)
    throw new InputError(`"${wanted}" names several examples: ${names.join(", ")}. Give one of these.`);
  if (found.length > 0) return found;
  const known = examples.flatMap(({ name }) => [dirname(name), withoutExtension(basename(name))]);
  throw new InputError(`There is no example "${wanted}". ${suggestName(wanted, [...new Set(known)])}`);
}

const FILE_NAME = /(?:\.\.\/|examples\/)([\w-]+\/[\w-]+\.\w+)|[\w-]+\.\w+/g;

/** The chosen examples and the files that they name, by their names in one flat folder. */
function gather(examples: readonly Example[], chosen: readonly Example[]): Map<string, string> {
  const [needed, files] = [new Set(chosen), new Map<string, string>()];
  for (const { name, text } of needed) {
    const flat = text.replace(FILE_NAME, (written: string, path: string | undefined) => {
      const other = examples.find((example) => example.name === (path ?? `${dirname(name)}/${written}`));
      if (other) needed.add(other);
      return other && path ? `./${basename(path)}` : written;
    });
    if (files.has(basename(name)))
      throw new InputError(
        `Two of these examples have the name ${basename(name)}. Copy each to its own folder with --to.`,
      );
    files.set(basename(name), flat);
  }
  return files;
}

/** `kantor examples`: lists them all, or copies those named. A file that differs from the example is never replaced. */
export function examples(names: readonly string[], { to = "." }: { readonly to?: string }): void {
  const all = readExamples();
  if (names.length === 0) return void process.stdout.write(listing(all));
  const chosen = names.flatMap((name) => find(all, name));
  const files = writeFolder(to, gather(all, chosen));
  const { path, text } = files.find(({ path }) => extname(path) === ".yaml") ?? files[0];
  const word = /^[\w./][\w./-]*$/.test(path) ? path : `'${path.replaceAll("'", String.raw`'\''`)}'`;
  const plugin = /--plugin \.\/([\w.-]+)/.exec(text) && to === "." ? ` ${/--plugin \S+/.exec(text)![0]}` : "";
  const next = extname(path) === ".js" ? `node ${word}` : `kantor run ${word}${plugin} --out report.html`;
  process.stdout.write(`${files.map((file) => `Wrote ${file.path}\n`).join("")}Next: ${next}\n`);
}
