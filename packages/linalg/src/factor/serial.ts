import { borrowWorkspace, returnWorkspace } from "../kernels/pool.ts";
import type { CliqueValues } from "../sparse/cliques.ts";
import { memoryNeeds } from "./analyse.ts";
import { frontLayout, type FrontLayout } from "./layout.ts";
import { Elimination, fillClique, type PivotCounts } from "./multifrontal.ts";
import type { EliminationPlan } from "./plan.ts";
import type { FactorStorage } from "./storage.ts";

/** What an elimination finds. There are weights only if there is storage. */
export interface EliminationResult extends PivotCounts {
  weights: Float64Array;
}

/** The whole elimination on the calling thread, with one stack. */
export class SerialElimination extends Elimination {
  private readonly values: CliqueValues;
  private readonly storage: FactorStorage | undefined;

  constructor(plan: EliminationPlan, values: CliqueValues, storage: FactorStorage | undefined) {
    super(plan, values, borrowWorkspace(plan, 8 * memoryNeeds(plan, values).work));
    this.values = values;
    this.storage = storage;
  }

  run(): EliminationResult {
    const { plan, storage } = this;
    storage?.rewind();
    this.top = plan.rows;
    this.workspace.doubles.fill(0, 0, this.top);
    for (const branch of plan.branches) {
      storage?.open();
      this.eliminateBranch(branch);
    }
    const weights = this.workspace.doubles.slice(0, storage ? plan.size : 0);
    returnWorkspace(plan, this.workspace);
    return { ...this.pivots, weights };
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
    this.storage?.append(doubles, spare, kernels.writePanel(first, steps, 8 * spare, 0) / 8);
  }
}
