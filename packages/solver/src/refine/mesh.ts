import { dorflerMarking, type Indicators, type Layout, type Refiner } from "@kantor/fem";
import { gradeToward, refine, type Mesh } from "@kantor/mesh";
import { facetConditions } from "../equation/facets.ts";
import type { Operator } from "../equation/operator.ts";
import { singularities } from "./corners.ts";
import { degreesNeeded, LAYER_RATIO, layersNeeded, SLOW_DECAY } from "./hp.ts";

/** From two dimensions up: the first degree, the one from which a slow decay is believed, and the highest. */
const DEGREES = [
  { first: 7, trusted: 7, highest: 16 },
  { first: 5, trusted: 6, highest: 9 },
  { first: 4, trusted: 5, highest: 7 },
];

/** The first degree is lowered so that the first solve has about this many degrees of freedom at most. */
const FIRST_DOFS = 3e4;
/** On more cells than this, a layer at one corner costs less than a degree more on all. */
const MANY_CELLS = 500;
/** Above this decay a higher degree gains too little, and the cell is cut. */
const HOPELESS_DECAY = 0.3;

/** Refines any mesh of two or more dimensions: by degree where the solution is smooth, and by layers toward corners. */
export class MeshRefiner implements Refiner {
  private readonly operator: Operator;
  private mesh: Mesh;
  private degree: number;
  private readonly degrees: (typeof DEGREES)[number];
  /** Layers laid so far, by a vertex of the corner or edge. */
  private readonly layers = new Map<number, number>();

  constructor(operator: Operator, mesh: Mesh) {
    this.operator = operator;
    const d = mesh.dimension;
    this.mesh = mesh;
    this.degrees = DEGREES[Math.min(d, 4) - 2];
    const affordable = Math.floor(
      ((mesh.cell.shape === "cube" ? FIRST_DOFS : FIRST_DOFS * d * (d - 1)) / mesh.cellCount) ** (1 / d),
    );
    this.degree = Math.max(3, Math.min(this.degrees.first, affordable));
  }

  layout(): Layout {
    return { mesh: this.mesh, degrees: new Int32Array(this.mesh.cellCount).fill(this.degree) };
  }

  refine(indicators: Indicators): boolean {
    const { mesh, degree } = this;
    const { trusted, highest } = this.degrees;
    const directions = indicators.errors.length / mesh.cellCount;
    const part = (table: Float64Array, cell: number): Float64Array =>
      table.subarray(cell * directions, (cell + 1) * directions);
    const shares = Array.from({ length: mesh.cellCount }, (_, cell) =>
      part(indicators.errors, cell).reduce((a, b) => a + b),
    );
    const decay = (cell: number): number => {
      const own = part(indicators.errors, cell);
      return part(indicators.decays, cell)[own.indexOf(Math.max(...own))];
    };
    const sets = singularities(mesh, facetConditions(mesh, this.operator, []));
    const setsAt = new Map<number, number[]>();
    sets.forEach((set, s) => set.vertices.forEach((vertex) => setsAt.set(vertex, [...(setsAt.get(vertex) ?? []), s])));
    const corners = mesh.cell.vertices.length;

    const toGrade = new Map<number, number>();
    const toSplit = new Set<number>();
    let rise = 0;
    for (const cell of dorflerMarking(shares)) {
      const vertices = [...mesh.cells.subarray(cell * corners, (cell + 1) * corners)];
      const near = vertices.flatMap((vertex) => setsAt.get(vertex) ?? []);
      // Only the strongest singularity at a cell is graded toward; in space a weak one yields to the degree first.
      const strongest = Math.min(
        ...near.map((s) => sets[s].exponent),
        mesh.dimension > 2 && degree < highest ? 1.5 : Infinity,
      );
      const touched = new Set(near.filter((s) => sets[s].exponent < strongest + 0.1));
      const slow = decay(cell) > SLOW_DECAY;
      if (slow && touched.size > 0 && (degree >= trusted || mesh.cellCount > MANY_CELLS || strongest < 1)) {
        for (const s of touched) toGrade.set(s, (toGrade.get(s) ?? 0) + shares[cell]);
      } else if (degree < trusted || (degree < highest && decay(cell) < HOPELESS_DECAY)) {
        rise = Math.max(
          rise,
          Math.min(degreesNeeded(shares[cell], decay(cell)), mesh.dimension > 2 ? 2 : 3, highest - degree),
        );
      } else toSplit.add(cell);
    }

    let origins = Int32Array.from(shares.keys());
    for (const [s, share] of toGrade) {
      const had = this.layers.get(sets[s].vertices[0]) ?? 0;
      const count = layersNeeded(share, had, mesh.dimension > 2 ? 1 : 4);
      this.layers.set(sets[s].vertices[0], had + count);
      for (let layer = 0; layer < count; layer++) {
        const graded = gradeToward(this.mesh, sets[s].vertices, 1.25 * LAYER_RATIO);
        this.mesh = graded.mesh;
        origins = graded.parents.map((parent) => origins[parent]);
      }
    }
    if (toSplit.size > 0)
      this.mesh = refine(
        this.mesh,
        [...origins.keys()].filter((cell) => toSplit.has(origins[cell])),
      ).mesh;
    this.degree += rise;
    return rise > 0 || this.mesh !== mesh;
  }
}
