// The multifrontal method (Duff and Reid 1983). A pivot that is not stable enough is delayed to the parent front.
import { InputError } from "@kantor/base";
import type { Workspace } from "../kernels/workspace.ts";
import type { CliqueValues, MatrixKind } from "../sparse/cliques.ts";
import { gatherBelow, type Branch } from "./branches.ts";
import { contributionLength, contributionNumbers, SYMMETRY_CODES, type FrontLayout } from "./layout.ts";
import type { EliminationPlan } from "./plan.ts";

/** The contribution block that a front leaves to its parent: a Schur complement whose first rows are the delayed pivots. */
export interface Contribution {
  at: number;
  rows: number;
  delayed: number;
}

/** What the pivots have shown. */
export interface PivotCounts {
  negative: number;
  negligible: number;
  zero: number;
  largestFront: number;
}

export const noPivots = (): PivotCounts => ({ negative: 0, negligible: 0, zero: 0, largestFront: 0 });

/** Writes the matrix of a clique at doubles[at], and returns where it ends. */
export function fillClique(
  plan: EliminationPlan,
  values: CliqueValues,
  clique: number,
  doubles: Float64Array,
  at: number,
): number {
  const middle = at + (plan.cliqueStarts[clique + 1] - plan.cliqueStarts[clique]) ** 2;
  const end = values.complex ? 2 * middle - at : middle;
  values.fill(clique, doubles.subarray(at, middle), values.complex ? doubles.subarray(middle, end) : undefined);
  return end;
}

/** One thread's elimination of branches. The workspace begins with the weights of all rows; a front lies above the stack. */
export abstract class Elimination {
  pivots = noPivots();
  protected readonly plan: EliminationPlan;
  protected readonly kind: MatrixKind;
  protected workspace: Workspace;
  /** The stack ends at `top`. Contributions from other threads are no part of it, and are `foreign`. */
  protected top = 0;
  protected foreign = false;
  protected contributions: Contribution[] = [];
  private readonly placeOf: Int32Array;
  /** The ghost row of each unknown on the boundary of the branch, and 0 for the others. */
  private readonly ghostOf: Int32Array;

  constructor(plan: EliminationPlan, { symmetry, complex }: MatrixKind, workspace: Workspace) {
    this.plan = plan;
    this.kind = { symmetry, complex };
    this.workspace = workspace;
    this.placeOf = new Int32Array(plan.size);
    this.ghostOf = new Int32Array(plan.rows > plan.size ? plan.size : 0);
  }

  /** Lays out a front at `base`, and sees to it that the workspace holds it. */
  protected abstract reserve(base: number, size: number, largestClique: number): FrontLayout;
  /** Where the matrix of a clique lies, and where 2n doubles are free. From `spare` on there is room. */
  protected abstract fetchClique(clique: number, spare: number): [matrix: number, free: number];
  /** Updates the rest of the front after the given elimination steps, and keeps their record. */
  protected abstract finishPanel(base: number, layout: FrontLayout, size: number, first: number, steps: number): void;

  protected eliminateBranch(branch: Branch): void {
    const { plan, ghostOf } = this;
    const { size, ghostUnknowns } = plan;
    gatherBelow(plan, branch, this.workspace.doubles, 0, 1);
    for (let row = branch.firstRow; row < branch.lastRow; row++) ghostOf[ghostUnknowns[row - size]] = row;
    for (let front = branch.from; front < branch.to; front++) this.eliminate(front, branch.lastRow > branch.firstRow);
    for (let row = branch.firstRow; row < branch.lastRow; row++) ghostOf[ghostUnknowns[row - size]] = 0;
  }

  private eliminate(front: number, hasGhosts: boolean): void {
    const { plan, kind, placeOf, ghostOf, contributions, pivots } = this;
    const children = contributions.splice(contributions.length - plan.childCounts[front]);
    let ready = plan.pivotCounts[front];
    for (const child of children) ready += child.delayed;
    const size = ready + plan.boundaryCounts[front];
    const base = this.top + (this.top % 2);
    const layout = this.reserve(base, size, plan.largestCliques[front]);
    const { kernels, integers } = this.workspace;
    const unknowns = 2 * (base + layout.unknowns);
    const places = 2 * (base + layout.places);
    pivots.largestFront = Math.max(pivots.largestFront, size);

    this.listUnknowns(front, children, unknowns);
    for (let i = 0; i < size; i++) placeOf[integers[unknowns + i]] = i;
    for (let at = unknowns + ready; hasGhosts && at < unknowns + size; at++)
      integers[at] = ghostOf[integers[at]] || integers[at];
    kernels.openFront(
      SYMMETRY_CODES[kind.symmetry],
      8 * layout.plane,
      size,
      layout.stride,
      8 * base,
      8 * (base + layout.scaled),
      8 * (base + layout.unscaled),
      8 * (base + layout.weights),
      4 * unknowns,
    );
    for (let at = plan.frontCliqueStarts[front]; at < plan.frontCliqueStarts[front + 1]; at++)
      this.addClique(plan.frontCliques[at], base + layout.spare, places);
    for (const { at, rows } of children) {
      for (let i = 0, list = 2 * (at + contributionNumbers(rows, kind)); i < rows; i++)
        integers[places + i] = placeOf[integers[list + i]];
      kernels.addRemainder(rows, 8 * at, 4 * places);
    }

    kernels.resetCounts();
    let done = 0;
    while (done < ready) {
      const steps = kernels.eliminatePanel(done, ready, layout.width);
      if (steps === 0) break;
      this.finishPanel(base, layout, size, done, steps);
      done += steps;
    }
    if (done < size && ready === size)
      throw new InputError("The elimination overflowed. Rescale the matrix so that its entries are nearer to 1.");
    pivots.negative += kernels.negativePivots();
    pivots.negligible += kernels.negligiblePivots();
    pivots.zero += kernels.zeroPivots();

    const at = children.length > 0 && !this.foreign ? children[0].at : this.top;
    const rows = size - done;
    kernels.closeFront(done, 8 * at);
    for (let i = 0, list = 2 * (at + contributionNumbers(rows, kind)); i < rows; i++) {
      const row = integers[unknowns + done + i];
      integers[list + i] = row < plan.size ? row : plan.ghostUnknowns[row - plan.size];
    }
    contributions.push({ at, rows, delayed: ready - done });
    this.top = at + contributionLength(rows, kind);
  }

  /** The front's own pivots, those that its children have delayed, then its boundary. */
  private listUnknowns(front: number, children: Contribution[], to: number): void {
    const { frontGroupStarts, frontGroups, groupStarts, groupUnknowns, pivotCounts } = this.plan;
    const { integers } = this.workspace;
    const gap = to + pivotCounts[front];
    let afterGap = gap;
    for (const { at, rows, delayed } of children) {
      for (let i = 0; i < delayed; i++)
        integers[afterGap++] = integers[2 * (at + contributionNumbers(rows, this.kind)) + i];
    }
    for (let g = frontGroupStarts[front]; g < frontGroupStarts[front + 1]; g++) {
      if (to === gap) to = afterGap;
      for (let at = groupStarts[frontGroups[g]]; at < groupStarts[frontGroups[g] + 1]; at++)
        integers[to++] = groupUnknowns[at];
    }
  }

  private addClique(clique: number, spare: number, places: number): void {
    const { kernels, integers } = this.workspace;
    const { cliqueStarts, cliqueUnknowns } = this.plan;
    const n = cliqueStarts[clique + 1] - cliqueStarts[clique];
    const [matrix, free] = this.fetchClique(clique, spare);
    for (let i = 0; i < n; i++) integers[places + i] = this.placeOf[cliqueUnknowns[cliqueStarts[clique] + i]];
    if (!kernels.addClique(n, 8 * matrix, 4 * places, 8 * free)) {
      throw new InputError(
        `The matrix of clique ${clique} has an entry that is not a finite number. Check the coefficients there.`,
      );
    }
  }
}
