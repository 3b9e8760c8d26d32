import { borrowWorkspace, returnWorkspace } from "../kernels/pool.ts";
import type { CliqueValues } from "../sparse/cliques.ts";
import { memoryNeeds } from "./analyse.ts";
import { frontLayout, type FrontLayout } from "./layout.ts";
import { Elimination, fillClique, type Tally } from "./multifrontal.ts";
import type { Plan } from "./plan.ts";
import type { Tape } from "./storage.ts";

/** What an elimination finds. There are weights only if there is a tape. */
export interface Outcome extends Tally {
  weights: Float64Array;
}

/** The whole elimination on the calling thread, with one stack. */
export class LoneElimination extends Elimination {
  private readonly values: CliqueValues;
  private readonly tape: Tape | undefined;

  constructor(plan: Plan, values: CliqueValues, tape: Tape | undefined) {
    super(plan, values, borrowWorkspace(plan, 8 * memoryNeeds(plan, values).work));
    this.values = values;
    this.tape = tape;
  }

  run(): Outcome {
    const { plan, tape } = this;
    tape?.rewind();
    this.top = plan.rows;
    this.workspace.doubles.fill(0, 0, this.top);
    for (const branch of plan.branches) {
      tape?.open();
      this.eliminateBranch(branch);
    }
    const weights = this.workspace.doubles.slice(0, tape ? plan.size : 0);
    returnWorkspace(plan, this.workspace);
    return { ...this.tally, weights };
  }

  /** Delayed pivots can outgrow what the analysis foresaw. */
  protected reserve(base: number, size: number, largestClique: number): FrontLayout {
    const layout = frontLayout(size, largestClique, this.kind);
    if (base + layout.end > this.workspace.doubles.length) {
      const kept = this.workspace.doubles.subarray(0, this.top);
      this.workspace = borrowWorkspace(this.plan, 8 * (base + layout.end));
      this.workspace.doubles.set(kept);
    }
    return layout;
  }

  protected fetchClique(clique: number, spare: number): [number, number] {
    return [spare, fillClique(this.plan, this.values, clique, this.workspace.doubles, spare)];
  }

  protected finishPanel(base: number, layout: FrontLayout, size: number, first: number, steps: number): void {
    const { kernels, doubles } = this.workspace;
    const spare = base + layout.spare;
    if (first + steps < size) kernels.updateFront(first + steps, steps, 8 * spare);
    this.tape?.append(doubles, spare, kernels.writePanel(first, steps, 8 * spare, 0) / 8);
  }
}
