import { InputError } from "@kantor/base";
import { joinWorkspace, type SharedMemory, type Workspace } from "../kernels/workspace.ts";
import type { MatrixKind } from "../sparse/cliques.ts";
import { ballast } from "../threads/shared.ts";
import { claim, type Team } from "../threads/team.ts";
import { frontLayout, type FrontLayout } from "./layout.ts";
import { Elimination, emptyTally } from "./multifrontal.ts";
import type { Plan } from "./plan.ts";
import { takeBand, type ProductBoard } from "./products.ts";
import { isUpdated, postUpdate, takeRun } from "./updates.ts";

/** What the threads of one elimination share. */
export interface Undertaking {
  readonly plan: Plan;
  readonly kind: MatrixKind;
  readonly memory: SharedMemory;
  readonly seats: number;
  /** The slab of the tape, if a factor is kept, and where each branch writes to it. */
  readonly tape: Float64Array | undefined;
  readonly tapeStarts: readonly number[];
  /** A card for each branch. */
  readonly cards: Int32Array;
  /** The counts below, then the branches in the order in which they were offered. */
  readonly queue: Int32Array;
  readonly updates: Int32Array;
  readonly products: ProductBoard;
}

/**
 * A card holds the state; the block [AT, CLIQUES) for the stack and the front, after which the cliques lie; and, once the
 * branch is done, its remainder, which lies at AT, the doubles that it wrote to the tape, and its tally.
 */
export const [STATE, AT, CLIQUES, ROWS, DELAYED, WRITTEN, TALLY, CARD] = [0, 1, 2, 3, 4, 5, 6, 16];
export const [DONE, GIVEN_UP] = [1, 2];
export const [TAKEN, OFFERED, IDLE, QUEUE] = [0, 1, 2, 3];

/** Fewer columns are updated sooner than another thread wakes. */
const NARROWEST_SHARED = 192;

/** Ends a branch whose delayed pivots outgrow its room, or whose team has parted. */
class Abandoned extends Error {}

/** One thread's part in an elimination. */
export class Member extends Elimination {
  /** Called after each panel. */
  attend = (): void => {};
  private readonly shared: Undertaking;
  private readonly team: Team;
  private readonly seat: number;
  private limit = 0;
  private nextClique = 0;
  private tapeAt = 0;
  private tapeEnd = 0;

  constructor(shared: Undertaking, workspace: Workspace, team: Team, seat: number) {
    super(shared.plan, shared.kind, workspace);
    this.shared = shared;
    this.team = team;
    this.seat = seat;
  }

  /** Does a branch or else helps with a product or an update. If there is neither, it sleeps, unless the bell has rung since `rings`. */
  step(rings: number): void {
    const { queue, updates, seats } = this.shared;
    const place = claim(queue, TAKEN, Atomics.load(queue, OFFERED));
    if (place >= 0) return this.run(queue[QUEUE + place]);
    Atomics.add(queue, IDLE, 1);
    let helped = takeBand(this.shared.products, this.team);
    for (let seat = 0; seat < seats; seat++) helped ||= takeRun(updates, this.team, seat, this.workspace.kernels);
    if (!helped) this.team.wait(rings);
    Atomics.sub(queue, IDLE, 1);
  }

  private run(index: number): void {
    const { cards, tapeStarts, plan } = this.shared;
    const branch = plan.branches[index];
    const card = cards.subarray(index * CARD);
    this.team.ring();
    this.remainders = branch.children.map((child) => {
      const own = cards.subarray(child * CARD);
      return { at: own[AT], rows: own[ROWS], delayed: own[DELAYED] };
    });
    [this.foreign, this.tally] = [branch.children.length > 0, emptyTally()];
    [this.top, this.limit, this.nextClique] = [card[AT], card[CLIQUES], card[CLIQUES]];
    [this.tapeAt, this.tapeEnd] = [tapeStarts[index], tapeStarts[index + 1]];
    try {
      this.eliminateBranch(branch);
      const [{ rows, delayed }] = this.remainders;
      const { negative, negligible, zero, largestFront } = this.tally;
      card.set([rows, delayed, this.tapeAt - tapeStarts[index], negative, negligible, zero, largestFront], ROWS);
      Atomics.store(card, STATE, DONE);
    } catch (error) {
      if (!(error instanceof Abandoned || error instanceof InputError)) throw error;
      Atomics.store(card, STATE, GIVEN_UP);
    }
    this.team.ring();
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
    const { team, seat, kind } = this;
    const { queue, updates } = this.shared;
    const { kernels } = this.workspace;
    const [next, strips, planes] = [first + steps, base + layout.spare, kind.complex ? 2 : 1];
    if (size - next < NARROWEST_SHARED || Atomics.load(queue, IDLE) === 0) {
      if (next < size) kernels.updateFront(next, steps, 8 * strips);
      if (!this.keep(first, steps, strips)) throw new Abandoned();
      return this.attend();
    }
    for (let part = 0; part < planes; part++) {
      kernels.packPanel(next, steps, 8 * strips, part);
      const [matrix, general] = [base + part * layout.plane, Number(kind.symmetry === "general")];
      postUpdate(updates, team, seat, [matrix, layout.stride, next, size, planes * steps, strips, general]);
      const isKept = part < planes - 1 || this.keep(first, steps, base + layout.record);
      while (takeRun(updates, team, seat, kernels));
      if (!team.until(() => isUpdated(updates, seat)) || !isKept) throw new Abandoned();
    }
    this.attend();
  }

  /** Writes the record of a panel to the tape, by way of `spare`. False if the branch has no room left there. */
  private keep(first: number, steps: number, spare: number): boolean {
    const { kernels, doubles } = this.workspace;
    const { tape } = this.shared;
    if (!tape) return true;
    const length = kernels.writePanel(first, steps, 8 * spare, 0) / 8;
    if (this.tapeAt + length > this.tapeEnd) return false;
    tape.set(doubles.subarray(spare, spare + length), this.tapeAt);
    this.tapeAt += length;
    return true;
  }
}

export function helpToEliminate(shared: Undertaking, team: Team, seat: number): void {
  ballast(shared.tape?.buffer ?? shared.memory.buffer);
  const member = new Member(shared, joinWorkspace(shared.memory), team, seat);
  for (let rings = team.rings; !team.closed; rings = team.rings) member.step(rings);
}
