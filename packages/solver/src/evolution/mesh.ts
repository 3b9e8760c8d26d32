import { directionCount, type Layout, type Refiner } from "@kantor/fem";
import { refine, type Mesh } from "@kantor/mesh";
import { joinSides } from "../equation/facets.ts";
import { refineAtPeaks } from "../plan/mesh.ts";
import type { Task } from "../problem/task.ts";
import type { Request } from "./request.ts";
import { typicalOperators } from "./timeline.ts";

/** How to improve the Lagrange elements on which a whole evolution takes place. */
export interface Marks {
  /** [cell][direction] */
  readonly indicators: Float64Array;
  /** The cells whose indicators exceed this are cut. */
  readonly target: number;
  /** A higher degree for all cells. */
  readonly degree?: number;
  /** Cut-offs to be moved outward, each by a share of the present length. */
  readonly cuts?: readonly { axis: number; end: number; share: number }[];
}

/** The first degree, and the one beyond which cells are cut instead. */
export function degreesFor({ axes, operator, tolerance }: Task): { first: number; highest: number } {
  const first = [operator.channels > 4 ? 8 : tolerance < 1e-7 ? 12 : 10, 8, 6][axes.length - 1] ?? 4;
  return { first, highest: first + ([8, 6, 4][axes.length - 1] ?? 2) };
}

/** Any mesh, refined where it stands. */
export class PacketMesh implements Refiner<Marks> {
  private degree: number;
  private mesh: Mesh;

  constructor(request: Request) {
    const { task, initial } = request;
    const further = "fields" in initial && !initial.nodes ? initial.fields : [];
    this.mesh = joinSides(task.mesh!, task.operator);
    const marks = task.axes.map((_, a) => [...(task.landmarks[a] ?? [])]);
    for (const operator of typicalOperators(request, task.inside)) {
      const coefficients = [...operator.coefficients, ...further];
      this.mesh = refineAtPeaks({ ...operator, coefficients }, this.mesh, task.tolerance, marks);
    }
    const affordable = Math.floor((2e4 / this.mesh.cellCount) ** (1 / task.axes.length));
    this.degree = Math.max(4, Math.min(degreesFor(task).first, affordable));
  }

  layout(): Layout {
    return { mesh: this.mesh, degrees: new Int32Array(this.mesh.cellCount).fill(this.degree) };
  }

  refine({ indicators, target, degree }: Marks): boolean {
    const directions = directionCount(this.mesh);
    const marked = new Set(
      [...indicators.keys()].filter((k) => indicators[k] > target).map((k) => Math.floor(k / directions)),
    );
    if (marked.size > 0) this.mesh = refine(this.mesh, [...marked]).mesh;
    this.degree = degree ?? this.degree;
    return marked.size > 0 || degree !== undefined;
  }
}
