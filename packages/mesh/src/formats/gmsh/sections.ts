import { quote } from "@kantor/base";
import { Contents, tagKey, type Sections } from "./contents.ts";
import { countLine, Reader, repeat } from "./reader.ts";
import { version2 } from "./version2.ts";
import { version4 } from "./version4.ts";

const SAVE_AS = "Save the mesh as version 4.1 or 2.2 (gmsh -format msh41).";

function readNames({ reader, groupNames }: Contents): void {
  repeat(countLine(reader, "physical names"), () => {
    const line = reader.line();
    const [, dimension, tag, name] =
      /^(\d)\s+-?(\d+)\s+(\S.*)$/.exec(line) ??
      reader.fail(`expected a dimension, a tag and a name in quotes, but found ${quote(line)}.`);
    groupNames.set(tagKey(Number(dimension), Number(tag)), name.replace(/^["“](.*)["”]$/, "$1"));
  });
}

function readFormat(contents: Contents, isText: boolean): Sections {
  const { reader } = contents;
  const line = reader.line();
  const [version, binary, sizeBytes] = line.split(/\s+/).map(Number);
  if (binary !== 0 && binary !== 1) reader.fail(`expected a format such as "4.1 0 8", but found ${quote(line)}.`);
  if (version !== 4.1 && !(version >= 2 && version <= 2.2))
    reader.fail(`version ${version} of the format is not supported. ${SAVE_AS}`);
  if (binary) {
    if (isText) reader.fail("the file is binary, and decoding it as text has damaged it. Pass its bytes.");
    if (sizeBytes !== 8 && !(sizeBytes === 4 && version === 4.1))
      reader.fail(`a data size of ${sizeBytes} is not supported. Save the mesh as text.`);
    reader.layout = { littleEndian: true, sizeBytes };
    const one = reader.integer("the number 1");
    if (one !== 1 && one !== 2 ** 24)
      reader.fail("the binary data are damaged, perhaps by a text editor. Save the mesh again.");
    reader.layout = { littleEndian: one === 1, sizeBytes };
  }
  return (version === 4.1 ? version4 : version2)(contents).set("PhysicalNames", () => readNames(contents));
}

/** Reads the sections that describe the mesh, and passes over all others and any text between them. */
export function readSections(source: Uint8Array | string): Contents {
  const contents = new Contents(new Reader(source));
  const { reader } = contents;
  if (source.length === 0) reader.fail("the file is empty. Save the mesh again.");
  let sections: Sections | undefined;
  for (let line = reader.line(); line !== ""; line = reader.line()) {
    const name = /^\$(?!End)(\w+)$/.exec(line)?.[1];
    if (!name) continue;
    if (name === "NOD") reader.fail(`version 1 of the format is not supported. ${SAVE_AS}`);
    if (name === "MeshFormat") {
      if (sections) reader.fail("a second mesh begins here. Keep one mesh in each file.");
      sections = readFormat(contents, typeof source === "string");
    } else if (sections?.has(name)) sections.get(name)!();
    else if (!reader.seek(`$End${name}`))
      reader.fail(`the section $${name} has no $End${name}. The file is cut short.`);
    const end = reader.line();
    if (end === "") reader.fail(`the file ends before $End${name}. It is cut short; save it again.`);
    if (end !== `$End${name}`)
      reader.fail(`expected $End${name}, but found ${quote(end)}. The section holds more entries than it declares.`);
  }
  const mend = "Pass the contents of a .msh file that Gmsh saved, not its name or a .geo script.";
  return sections ? contents : reader.fail(`there is no $MeshFormat section. ${mend}`, 0);
}
