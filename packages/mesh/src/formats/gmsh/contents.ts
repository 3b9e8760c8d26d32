import type { Reader } from "./reader.ts";
import { describeLacking, elementType, nodesOfType, type ElementType } from "./types.ts";

export interface GmshElement {
  readonly tag: number;
  /** Where it stands in the file. */
  readonly mark: number;
  readonly type: ElementType;
  /** Node tags. */
  readonly nodes: number[];
  /** Tags of physical groups. */
  readonly groups: readonly number[];
}

/** Tags are unique only within a dimension. */
export const tagKey = (dimension: number, tag: number): string => `${dimension} ${tag}`;

/** What a file holds, in either version of the format. */
export class Contents {
  /** x, y and z of each node, in the order of the file. */
  readonly coordinates: number[] = [];
  /** Each node's place in that order, by its tag. */
  readonly nodes = new Map<number, number>();
  readonly elements: GmshElement[] = [];
  readonly groupNames = new Map<string, string>();

  constructor(readonly reader: Reader) {}

  readCoordinates(tag: number): void {
    if (this.nodes.has(tag)) this.reader.fail(`node ${tag} is defined twice. Give each node its own tag.`);
    this.nodes.set(tag, this.nodes.size);
    for (const what of ["a node's x", "a node's y", "a node's z"]) {
      const value = this.reader.real(what);
      if (!Number.isFinite(value))
        this.reader.fail(`node ${tag} has the coordinate ${value}, which is not a finite number.`);
      this.coordinates.push(value);
    }
  }

  readElement(
    tag: number,
    mark: number,
    typeNumber: number,
    groups: readonly number[],
    readNode: (what: string) => number,
  ): void {
    const type = elementType(typeNumber) ?? this.reader.fail(`element ${tag} ${describeLacking(typeNumber)}`, mark);
    const what = `a node of element ${tag}`;
    this.elements.push({ tag, mark, type, groups, nodes: nodesOfType(type).map(() => readNode(what)) });
  }

  label({ tag, mark }: GmshElement): string {
    return `element ${tag} (${this.reader.place(mark)})`;
  }
}

/** How to read the body of each section, by its name. */
export type Sections = Map<string, () => void>;
