import { InputError, LimitError, limits, range, wholeNumber } from "@kantor/base";
import { isList } from "../arrays.ts";
import { mapPoints } from "../geometry/map.ts";
import { determinantAt } from "../geometry/validity.ts";
import type { Mesh } from "../mesh.ts";
import { centreOf } from "../reference.ts";
import { orderedNodes, type NodeConvention } from "./ordering.ts";

/** A function to be written with its mesh. */
export interface VtuField {
  readonly name: string;
  /** The values at reference points of a cell, which are given one after another. A vector's components are consecutive. */
  evaluate(cell: number, reference: Float64Array): ArrayLike<number>;
}

/** What a VTU file holds beside the mesh. */
export interface VtuOptions {
  /** The degree of the cells that are written; by default that of the mesh's geometry. */
  readonly degree?: number;
  readonly fields?: readonly VtuField[];
}

/** The order for files of version 1.0, the latest that meshio reads. Later versions exchange the hexahedron's edges 37 and 26. */
const VTK: NodeConvention = {
  parts: {
    simplex: ["01 12 20", "01 12 20 03 13 23 013 231 032 021"],
    cube: ["01 12 32 03", "01 12 32 03 45 56 76 47 04 15 37 26 0374 1265 0154 3267 0123 4567"],
  },
  nested: false,
};

/** VTK_LAGRANGE_CURVE and its kin, by dimension. */
const CELL_TYPES = { simplex: [68, 69, 71], cube: [68, 70, 72] };

/** Keeps the text within the longest string that engines allow. */
const MOST_NUMBERS = 18_000_000;

function quoted(name: string): string {
  if (typeof name !== "string" || name === "" || /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.test(name)) {
    throw new InputError(`A field needs a name without control characters, but one is called ${JSON.stringify(name)}.`);
  }
  return `"${name.replace(/[&<>"'\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`)}"`;
}

function dataArray(type: string, name: string, rows: readonly (string | number)[], components = 1): string {
  const width = components > 1 ? ` NumberOfComponents="${components}"` : "";
  return `<DataArray type="${type}" Name=${quoted(name)}${width} format="ascii">\n${rows.join("\n")}\n</DataArray>`;
}

/** Each cell's reference points, mirrored where needed, since VTK wants det J > 0. */
function referencePoints(mesh: Mesh, nodes: number[][]): Float64Array[] {
  const d = mesh.dimension;
  const direct = Float64Array.from(nodes.flat());
  const mirrored = Float64Array.from(nodes.flatMap(([u, v, ...rest]) => (d === 1 ? [1 - u] : [v, u, ...rest])));
  const centre = centreOf(mesh.cell);
  return range(mesh.cellCount).map((cell) => (determinantAt(mesh, cell, centre) < 0 ? mirrored : direct));
}

/** The text of a VTK unstructured grid of Lagrange cells. Each cell has its own points, so fields may jump between cells. */
export function meshToVtu(mesh: Mesh, { degree = mesh.curvature?.degree ?? 1, fields = [] }: VtuOptions = {}): string {
  const { dimension: d, cellCount } = mesh;
  if (d > 3)
    throw new InputError(
      `A VTU file holds at most three dimensions, but this mesh has ${d}. Write values at chosen points instead.`,
    );
  wholeNumber(degree, "The degree of the cells", 1, limits.degree, ["degree"]);
  const repeated = fields.find(({ name }, i) => fields.findIndex((other) => other.name === name) < i);
  if (repeated) throw new InputError(`Two fields are called "${repeated.name}". Give each its own name.`);
  const nodes = orderedNodes(VTK, mesh.cell.shape, d, degree).map((node) => node.map((i) => i / degree));
  const count = nodes.length;
  let columns = 0;
  const reserve = (more: number): void => {
    if ((columns += more) * count * cellCount <= MOST_NUMBERS) return;
    throw new LimitError(
      `The VTU file would hold over ${MOST_NUMBERS} numbers. Lower its degree, or write fewer fields.`,
    );
  };
  reserve(d + 1 + fields.length);

  const references = referencePoints(mesh, nodes);
  const images = new Float64Array(count * d);
  const points = references.map((reference, cell) => {
    mapPoints(mesh, cell, reference, count, images);
    return nodes.map((_, n) => images.subarray(n * d, (n + 1) * d).join(" ") + " 0".repeat(3 - d)).join(" ");
  });
  const data = fields.map((field) => {
    let components = 1;
    const rows = references.map((reference, cell) => {
      const given = field.evaluate(cell, reference);
      const values = isList(given) ? Array.from(given) : [];
      if (cell === 0) reserve((components = Math.max(1, Math.floor(values.length / count))) - 1);
      const label = `The field "${field.name}"`;
      if (values.length !== components * count)
        throw new InputError(`${label} gives ${values.length} values for the ${count} points of cell ${cell}.`);
      if (values.every(Number.isFinite)) return values.join(" ");
      throw new InputError(`${label} is not a finite number everywhere in cell ${cell}.`);
    });
    return dataArray("Float64", field.name, rows, components);
  });
  const cellArray = (type: string, name: string, row: (cell: number) => string | number): string =>
    dataArray(type, name, range(cellCount).map(row));
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian">',
    `<UnstructuredGrid>\n<Piece NumberOfPoints="${count * cellCount}" NumberOfCells="${cellCount}">`,
    `<Points>\n${dataArray("Float64", "Points", points, 3)}\n</Points>`,
    "<Cells>",
    cellArray("Int32", "connectivity", (cell) => nodes.map((_, n) => cell * count + n).join(" ")),
    cellArray("Int32", "offsets", (cell) => (cell + 1) * count),
    cellArray("UInt8", "types", () => CELL_TYPES[mesh.cell.shape][d - 1]),
    "</Cells>",
    ...(data.length > 0 ? ["<PointData>", ...data, "</PointData>"] : []),
    "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n",
  ].join("\n");
}
