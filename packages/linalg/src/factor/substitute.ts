// Forward through the branches and back. A branch goes forward after its children, and back after its parent.
import { joinWorkspace, type SharedMemory, type Workspace } from "../kernels/workspace.ts";
import type { Executor } from "../threads/executor.ts";
import { sharedIntegers } from "../threads/shared.ts";
import { claim, lead, type Team } from "../threads/team.ts";
import { copyAbove, gatherBelow, type GhostMap } from "./branches.ts";
import { readStorage } from "./storage.ts";

/** A solve for right-hand sides that lie in a workspace, with room for the ghost rows. Places are in doubles. */
export interface Substitution {
  readonly plan: GhostMap;
  readonly symmetry: number;
  readonly cuts: readonly (readonly number[])[];
  readonly x: number;
  readonly lanes: number;
  /** The distance to the imaginary parts, of x and of `local`; 0 if all is real. */
  readonly plane: number;
  /** Room for one panel's rows. Each further rank has its own, `localStep` on. */
  readonly local: number;
  readonly localStep: number;
  /** Without `slabs`, where the records lie. With them, room for a segment, and `recordsStep` on that of the next rank. */
  readonly records: number;
  readonly recordsStep: number;
  readonly slabs?: Float64Array[];
}

interface SharedSubstitution extends Substitution {
  readonly memory: SharedMemory;
  /** The branches from the root down, level by level. */
  readonly order: readonly number[];
  /** How many of its two passes each branch has behind it, and then the count of passes that were claimed. */
  readonly passes: Int32Array;
}

function pass(job: Substitution, { kernels, doubles }: Workspace, rank: number, index: number, back: boolean): void {
  const { plan, x, lanes, plane, slabs } = job;
  const cuts = job.cuts[index];
  const [local, records] = [job.local + rank * job.localStep, job.records + rank * job.recordsStep];
  for (const at of plane ? [x, x + plane] : [x])
    (back ? copyAbove : gatherBelow)(plan, plan.branches[index], doubles, at, lanes);
  kernels.chooseField(job.symmetry, 8 * plane);
  const sweep = back ? kernels.backward : kernels.forward;
  // Many short calls, so that the engine can switch to its optimised code on the way.
  for (let k = 1; k < cuts.length; k++) {
    const i = back ? cuts.length - k : k;
    // The way back begins with the segment that the way forward ended on.
    if (slabs && !(back && k === 1 && plan.branches.length === 1))
      readStorage(slabs, cuts[i - 1], cuts[i], doubles, records);
    const start = slabs ? records : records + cuts[i - 1];
    sweep(8 * start, 8 * (start + cuts[i] - cuts[i - 1]), lanes, 8 * x, 8 * local);
  }
}

function takePasses(job: SharedSubstitution, workspace: Workspace, team: Team, rank: number): void {
  const { plan, order, passes } = job;
  const count = order.length;
  for (let next; (next = claim(passes, count, 2 * count)) >= 0;) {
    const back = next >= count;
    const index = order[back ? next - count : count - 1 - next];
    const { children, parent } = plan.branches[index];
    const [before, needed] = !back ? [children, 1] : parent < 0 ? [[index], 1] : [[parent], 2];
    if (!team.until(() => before.every((other) => Atomics.load(passes, other) >= needed))) return;
    pass(job, workspace, rank, index, back);
    Atomics.add(passes, index, 1);
    team.signal();
  }
}

export function substitute(job: Substitution, workspace: Workspace, executor?: Executor, threads = 1): void {
  const { size, branches, parentRows } = job.plan;
  const count = branches.length;
  if (!executor || threads < 2 || !workspace.memory) {
    for (let index = 0; index < count; index++) pass(job, workspace, 0, index, false);
    for (let index = count - 1; index >= 0; index--) pass(job, workspace, 0, index, true);
    return;
  }
  const order = [count - 1];
  for (const index of order) for (const child of branches[index].children) order.push(child);
  const passes = sharedIntegers(count + 1);
  const input = { ...job, plan: { size, branches, parentRows }, memory: workspace.memory, order, passes };
  lead(executor, { task: "substitute", input, threads }, (team) => {
    takePasses(input, workspace, team, 0);
    team.until(() => order.every((index) => Atomics.load(passes, index) === 2));
  });
}

export function helpToSubstitute(job: SharedSubstitution, team: Team, rank: number): void {
  takePasses(job, joinWorkspace(job.memory), team, rank);
}
