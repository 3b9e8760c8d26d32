import { remember } from "@kantor/base";
import { tagKey, type Contents, type Sections } from "./contents.ts";
import { list, repeat } from "./reader.ts";

type BlockReader = (dimension: number, entity: number, kind: number, count: number) => void;

/** In version 4.1 nodes and elements come in blocks, one for each entity, and entities name their groups. */
export function version4(contents: Contents): Sections {
  const { reader } = contents;
  const size = (what: string): number => reader.size(what);
  const tags = (what: string): number[] =>
    list(size(`the number of ${what}`), () => reader.integer(`one of the ${what}`));
  const entityGroups = new Map<string, number[]>();
  const groupsOf = (dimension: number, tag: number): number[] =>
    remember(entityGroups, tagKey(dimension, tag), () => []);
  const readEntities = (partitioned: boolean): void => {
    if (partitioned) {
      size("the number of partitions");
      repeat(2 * size("the number of ghost entities"), () => reader.integer("a ghost entity"));
    }
    list(4, () => size("a number of entities")).forEach((count, dimension) =>
      repeat(count, () => {
        const tag = reader.integer("an entity's tag");
        const [parentDimension] = partitioned ? list(2, () => reader.integer("an entity's parent")) : [dimension];
        if (partitioned) tags("partitions");
        repeat(dimension === 0 ? 3 : 6, () => reader.real("a bound of an entity"));
        // The cut between two partitions repeats the groups of what it cuts.
        for (const group of tags("physical groups"))
          if (parentDimension === dimension) groupsOf(dimension, tag).push(Math.abs(group));
        if (dimension > 0) tags("bounding entities");
      }),
    );
  };
  const readBlocks = (what: string, read: BlockReader): void => {
    const [blocks, declared] = list(4, () => size(`one of the four numbers that head the ${what}`));
    const { mark } = reader;
    let total = 0;
    repeat(blocks, () => {
      const [dimension, entity, kind] = list(3, () => reader.integer(`the header of a block of ${what}`));
      const count = size(`the number of ${what} in a block`);
      read(dimension, entity, kind, count);
      total += count;
    });
    if (total !== declared)
      reader.fail(`the section declares ${declared} ${what}, but its blocks hold ${total}.`, mark);
  };
  const readNodes: BlockReader = (dimension, _entity, parametric, count) => {
    for (const tag of list(count, () => size("a node's tag"))) {
      reader.row(() => {
        contents.readCoordinates(tag);
        if (parametric) repeat(dimension, () => reader.real("a parametric coordinate"));
      });
    }
  };
  const readElements: BlockReader = (dimension, entity, type, count) => {
    const groups = groupsOf(dimension, entity);
    repeat(count, () => reader.row((mark) => contents.readElement(size("an element's tag"), mark, type, groups, size)));
  };
  return new Map([
    ["Entities", () => readEntities(false)],
    ["PartitionedEntities", () => readEntities(true)],
    ["Nodes", () => readBlocks("nodes", readNodes)],
    ["Elements", () => readBlocks("elements", readElements)],
  ]);
}
