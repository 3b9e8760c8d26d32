import { InputError } from "@kantor/base";
import { joinWorkspace, type SharedMemory, type Workspace } from "../kernels/workspace.ts";
import type { MatrixKind } from "../sparse/cliques.ts";
import { reportToCollector } from "../threads/shared.ts";
import { claim, type Team } from "../threads/team.ts";
import { frontLayout, type FrontLayout } from "./layout.ts";
import { Elimination, noPivots } from "./multifrontal.ts";
import type { EliminationPlan } from "./plan.ts";
import { takeBand, type SharedProduct } from "./products.ts";
import { isUpdated, postUpdate, takeRun } from "./updates.ts";

/** What the threads of one elimination share. */
export interface SharedElimination {
  readonly plan: EliminationPlan;
  readonly kind: MatrixKind;
  readonly memory: SharedMemory;
  readonly threads: number;
  /** The slab of the storage, if a factor is kept, and where each branch writes to it. */
  readonly storage: Float64Array | undefined;
  readonly storageStarts: readonly number[];
  /** A status for each branch. */
  readonly statuses: Int32Array;
  /** The counts below, then the branches in the order in which they were offered. */
  readonly queue: Int32Array;
  readonly updates: Int32Array;
  readonly products: SharedProduct;
}

/**
 * A status holds the state; the block [AT, CLIQUES) for the stack and the front, after which the cliques lie; and, once the
 * branch is done, its contribution, which lies at AT, the doubles that it wrote to the storage, and its counts of pivots.
 */
export const [STATE, AT, CLIQUES, ROWS, DELAYED, WRITTEN, PIVOTS, STATUS_LENGTH] = [0, 1, 2, 3, 4, 5, 6, 16];
export const [DONE, GIVEN_UP] = [1, 2];
export const [TAKEN, OFFERED, IDLE, QUEUE] = [0, 1, 2, 3];

/** Fewer columns are updated sooner than another thread wakes. */
const NARROWEST_SHARED = 192;

/** Ends a branch whose delayed pivots outgrow its room, or whose task is closed. */
class Abandoned extends Error {}

/** One thread's part in an elimination. */
export class EliminationWorker extends Elimination {
  /** Called after each panel. */
  afterPanel = (): void => {};
  private limit = 0;
  private nextClique = 0;
  private storageAt = 0;
  private storageEnd = 0;

  constructor(
    private readonly shared: SharedElimination,
    workspace: Workspace,
    private readonly team: Team,
    private readonly rank: number,
  ) {
    super(shared.plan, shared.kind, workspace);
  }

  /** Does a branch or else helps with a product or an update. If there is neither, it sleeps, unless a signal has come since `signals`. */
  step(signals: number): void {
    const { queue, updates, threads } = this.shared;
    const place = claim(queue, TAKEN, Atomics.load(queue, OFFERED));
    if (place >= 0) return this.run(queue[QUEUE + place]);
    Atomics.add(queue, IDLE, 1);
    let helped = takeBand(this.shared.products, this.team);
    for (let rank = 0; rank < threads; rank++) helped ||= takeRun(updates, this.team, rank, this.workspace.kernels);
    if (!helped) this.team.wait(signals);
    Atomics.sub(queue, IDLE, 1);
  }

  private run(index: number): void {
    const { statuses, storageStarts, plan } = this.shared;
    const branch = plan.branches[index];
    const status = statuses.subarray(index * STATUS_LENGTH);
    this.team.signal();
    this.contributions = branch.children.map((child) => {
      const own = statuses.subarray(child * STATUS_LENGTH);
      return { at: own[AT], rows: own[ROWS], delayed: own[DELAYED] };
    });
    [this.foreign, this.pivots] = [branch.children.length > 0, noPivots()];
    [this.top, this.limit, this.nextClique] = [status[AT], status[CLIQUES], status[CLIQUES]];
    [this.storageAt, this.storageEnd] = [storageStarts[index], storageStarts[index + 1]];
    try {
      this.eliminateBranch(branch);
      const [{ rows, delayed }] = this.contributions;
      const { negative, negligible, zero, largestFront } = this.pivots;
      const written = this.storageAt - storageStarts[index];
      status.set([rows, delayed, written, negative, negligible, zero, largestFront], ROWS);
      Atomics.store(status, STATE, DONE);
    } catch (error) {
      if (!(error instanceof Abandoned || error instanceof InputError)) throw error;
      Atomics.store(status, STATE, GIVEN_UP);
    }
    this.team.signal();
  }

  protected reserve(base: number, size: number): FrontLayout {
    const layout = frontLayout(size, 0, this.kind);
    if (base + layout.end > this.limit) throw new Abandoned();
    return layout;
  }

  protected fetchClique(clique: number, spare: number): [number, number] {
    const { cliqueStarts } = this.plan;
    const at = this.nextClique;
    this.nextClique += (this.kind.complex ? 2 : 1) * (cliqueStarts[clique + 1] - cliqueStarts[clique]) ** 2;
    return [at, spare];
  }

  protected finishPanel(base: number, layout: FrontLayout, size: number, first: number, steps: number): void {
    const { team, rank, kind } = this;
    const { queue, updates } = this.shared;
    const { kernels } = this.workspace;
    const [next, strips, planes] = [first + steps, base + layout.spare, kind.complex ? 2 : 1];
    if (size - next < NARROWEST_SHARED || Atomics.load(queue, IDLE) === 0) {
      if (next < size) kernels.updateFront(next, steps, 8 * strips);
      if (!this.keep(first, steps, strips)) throw new Abandoned();
      return this.afterPanel();
    }
    for (let part = 0; part < planes; part++) {
      kernels.packPanel(next, steps, 8 * strips, part);
      const [matrix, general] = [base + part * layout.plane, Number(kind.symmetry === "general")];
      postUpdate(updates, team, rank, [matrix, layout.stride, next, size, planes * steps, strips, general]);
      const isKept = part < planes - 1 || this.keep(first, steps, base + layout.record);
      while (takeRun(updates, team, rank, kernels));
      if (!team.until(() => isUpdated(updates, rank)) || !isKept) throw new Abandoned();
    }
    this.afterPanel();
  }

  /** Writes the record of a panel to the storage, by way of `spare`. False if the branch has no room left there. */
  private keep(first: number, steps: number, spare: number): boolean {
    const { kernels, doubles } = this.workspace;
    const { storage } = this.shared;
    if (!storage) return true;
    const length = kernels.writePanel(first, steps, 8 * spare, 0) / 8;
    if (this.storageAt + length > this.storageEnd) return false;
    storage.set(doubles.subarray(spare, spare + length), this.storageAt);
    this.storageAt += length;
    return true;
  }
}

export function helpToEliminate(shared: SharedElimination, team: Team, rank: number): void {
  reportToCollector(shared.storage?.buffer ?? shared.memory.buffer);
  const worker = new EliminationWorker(shared, joinWorkspace(shared.memory), team, rank);
  for (let signals = team.signals; !team.closed; signals = team.signals) worker.step(signals);
}
