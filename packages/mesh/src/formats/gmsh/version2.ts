import type { Contents, Sections } from "./contents.ts";
import { countLine, list, repeat } from "./reader.ts";

/** In version 2 each element names its own group. */
export function version2(contents: Contents): Sections {
  const { reader } = contents;
  const integer = (what: string): number => reader.integer(what);
  const readNodes = (parametric: boolean): void =>
    repeat(countLine(reader, "nodes"), () =>
      reader.row(() => {
        contents.readCoordinates(integer("a node's tag"));
        if (!parametric) return;
        const [dimension] = list(2, () => integer("a node's entity"));
        repeat(dimension % 3, () => reader.real("a parametric coordinate"));
      }),
    );
  const readElements = (): void => {
    let [type, run, tagCount] = [0, 0, 0];
    repeat(countLine(reader, "elements"), () => {
      // Binary elements come in runs under one header.
      while (reader.layout && run <= 0) [type, run, tagCount] = list(3, () => integer("a header of elements"));
      run--;
      reader.row((mark) => {
        const tag = integer("an element's tag");
        if (!reader.layout)
          [type, tagCount] = [integer("an element's type"), reader.size("an element's number of tags")];
        const [group] = list(tagCount, () => integer("an element's group"));
        contents.readElement(tag, mark, type, group ? [Math.abs(group)] : [], integer);
      });
    });
  };
  return new Map([
    ["Nodes", () => readNodes(false)],
    ["ParametricNodes", () => readNodes(true)],
    ["Elements", readElements],
  ]);
}
