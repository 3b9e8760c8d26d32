import { range, seededRandom, wholeNumber } from "@kantor/base";
import { cellVertices, type Mesh } from "../mesh.ts";
import { wholeCell } from "./edges.ts";
import { rebuild, type Piece } from "./rebuild.ts";

/** The same cells with the vertices numbered at random, and each cube turned and mirrored at random. For testing elements. */
export function shuffleVertices(mesh: Mesh, { seed = 1 }: { readonly seed?: number } = {}): Mesh {
  const random = seededRandom(wholeNumber(seed, "seed", -(2 ** 31), 2 ** 32));
  const shuffled = (count: number): number[] => {
    const order = range(count);
    for (let i = count - 1; i > 0; i--) {
      const j = Math.floor(random() * (i + 1));
      [order[i], order[j]] = [order[j], order[i]];
    }
    return order;
  };
  const turned = (cell: number): Piece => {
    const axes = shuffled(mesh.dimension);
    const origin = Math.floor(random() * mesh.cell.vertices.length);
    const order = mesh.cell.vertices.map((corner) => corner.reduce((v, side, a) => v ^ (side << axes[a]), origin));
    const vertices = cellVertices(mesh, cell);
    return { vertices: order.map((v) => vertices[v]), corners: order.map((v) => mesh.cell.vertices[v]) };
  };
  const piecesOf = (cell: number): Piece[] => [mesh.cell.shape === "cube" ? turned(cell) : wholeCell(mesh, cell)];
  return rebuild(mesh, piecesOf, shuffled(mesh.vertexCount)).mesh;
}
