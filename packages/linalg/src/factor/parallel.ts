import { InputError } from "@kantor/base";
import { sharingProducts } from "../dense/multiply.ts";
import { borrowWorkspace, returnWorkspace } from "../kernels/pool.ts";
import { LARGEST_WORKSPACE } from "../kernels/workspace.ts";
import type { CliqueValues, MatrixKind } from "../sparse/cliques.ts";
import { executorFor } from "../threads/executor.ts";
import { sharedIntegers } from "../threads/shared.ts";
import { lead, type Team } from "../threads/team.ts";
import { memoryNeeds, type Analysis } from "./analyse.ts";
import { SHORTEST_SHARED } from "./branches.ts";
import { emptyTally } from "./multifrontal.ts";
import { sharedPlan } from "./plan.ts";
import { createProductBoard, productSharer } from "./products.ts";
import { Schedule } from "./schedule.ts";
import type { Outcome } from "./serial.ts";
import type { Tape } from "./storage.ts";
import { createUpdateBoard } from "./updates.ts";
import { CARD, IDLE, Member, QUEUE, TALLY, WRITTEN, type Undertaking } from "./worker.ts";

/** Seconds of work that make one more thread worth waking. */
const PER_SEAT = 0.01;

/** The doubles of a workspace for some threads, or 0 if the memory that is allowed is too little. */
function workspaceLength({ plan, spare = Infinity }: Analysis, kind: MatrixKind, seats: number): number {
  const { work } = memoryNeeds(plan, kind);
  const entries = plan.branches.reduce((most, branch) => Math.max(most, branch.entries), 0);
  const cliques = (kind.complex ? 2 : 1) * entries + 2 ** 16;
  const wanted = (2 + Math.log2(seats) / 2) * work + 2 * seats * cliques;
  const length = Math.floor(Math.min(wanted, LARGEST_WORKSPACE, work + spare / 8));
  return length >= 1.5 * work + cliques ? length : 0;
}

/**
 * The elimination on all threads, with the very results of one. Nothing if threads are not at hand, not worth it or
 * short of room, or if the input is wrong: one thread then does it all, and names the first fault.
 */
export function eliminateTogether(
  analysis: Analysis,
  values: CliqueValues,
  tape: Tape | undefined,
): Outcome | undefined {
  const { plan } = analysis;
  const { branches } = plan;
  const kind = { symmetry: values.symmetry, complex: values.complex };
  const seconds = (kind.complex ? 3 : 1) * (kind.symmetry === "general" ? 2 : 1) * branches.at(-1)!.seconds;
  const executor = seconds >= SHORTEST_SHARED ? executorFor(seconds) : undefined;
  if (!executor) return undefined;
  const seats = Math.floor(Math.min(executor.threads, seconds / PER_SEAT));
  const length = workspaceLength(analysis, kind, seats);
  const workspace = length > 0 ? borrowWorkspace(plan, 8 * length, true) : undefined;
  if (!workspace?.memory) return undefined;
  const { tapeStarts } = memoryNeeds(plan, kind);
  let slab: Float64Array | undefined;
  try {
    slab = tape?.share(tapeStarts.at(-1)!);
  } catch (error) {
    // The engine may refuse one buffer of that size, and yet give many small ones.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
  const shared: Undertaking = {
    ...{ plan: sharedPlan(plan), kind, memory: workspace.memory, seats, tape: slab, tapeStarts },
    cards: sharedIntegers(branches.length * CARD),
    queue: sharedIntegers(QUEUE + branches.length),
    updates: createUpdateBoard(seats),
    products: createProductBoard(),
  };
  workspace.doubles.fill(0, 0, plan.rows);

  const isDone = lead(executor, { task: "eliminate", input: shared, seats }, (team: Team) => {
    const schedule = new Schedule(shared, values, workspace, length, team);
    const member = new Member({ ...shared, plan }, workspace, team, 0);
    let heard = -1;
    member.attend = () => {
      if (heard === team.rings) return;
      heard = team.rings;
      schedule.advance();
    };
    try {
      const sharer = productSharer(shared.products, team, () => Atomics.load(shared.queue, IDLE));
      sharingProducts(sharer, () => {
        for (member.attend(); schedule.state === "running"; member.attend()) member.step(heard);
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    return schedule.state === "done";
  });
  const outcome = { ...emptyTally(), weights: workspace.doubles.slice(0, tape && isDone ? plan.size : 0) };
  returnWorkspace(plan, workspace);
  if (!isDone) return undefined;
  tape?.rewind();
  branches.forEach((_, index) => {
    const [negative, negligible, zero, largestFront] = shared.cards.subarray(index * CARD + TALLY);
    outcome.negative += negative;
    outcome.negligible += negligible;
    outcome.zero += zero;
    outcome.largestFront = Math.max(outcome.largestFront, largestFront);
    tape?.adopt(tapeStarts[index], shared.cards[index * CARD + WRITTEN]);
  });
  return outcome;
}
