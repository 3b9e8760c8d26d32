import { largest } from "@kantor/base";
import { multiply, symmetricEigen } from "@kantor/linalg";
import { barycentricFactors, chebyshevCoefficient, differentiation, lobattoGrid } from "@kantor/numerics";
import type { FastSpace } from "../fast/space.ts";
import { combine, congruent, overlaps, polarFactor, symmetrise, times, toStack, transposed } from "../matrices.ts";
import { damping, gridOf, placeOn, type Couplings, type Frame, type Panel, type PanelInterval } from "./panel.ts";

function energyTable(frame: Frame): Float64Array {
  const { degree, grid, states, rotations } = frame;
  const n = states[0].values.length;
  const damped = states.map(({ energy }, k) => energy.map((entry) => entry * damping(frame, grid.points[k])));
  const stack = toStack(damped.map((matrix, k) => symmetrise(n, congruent(n, matrix, rotations[k]), 1)));
  return toStack(lobattoGrid(degree).points.map((x) => combine(barycentricFactors(grid, x), stack)));
}

/**
 * Turns the frame so that the residue at a pole is diagonal, and makes zero what cannot be told from zero. Otherwise
 * round-off would be a spurious 1/t² potential, which near a singular end decides whether levels exist at all.
 */
function diagonaliseResidue(frame: Frame, end: number): Float64Array {
  const { degree, grid, states, rotations } = frame;
  const n = states[0].values.length;
  const atPole = (table: Float64Array): Float64Array => table.subarray(end * degree * n * n).subarray(0, n * n);
  const turn = transposed(n, symmetricEigen(n, atPole(energyTable(frame))).vectors);
  rotations.forEach((rotation, k) => (rotations[k] = times(n, rotation, turn)));
  const table = energyTable(frame);
  const tails = [1, 2].map((k) => combine(chebyshevCoefficient(degree, grid.points.length - k), table));
  const isSignificant = (entry: number, at: number): boolean => {
    const noise = largest(states.map(({ noise }, k) => noise[at % n] * damping(frame, grid.points[k])));
    return Math.abs(entry) > 10 * (Math.abs(tails[0][at]) + Math.abs(tails[1][at]) + noise);
  };
  atPole(table).set(atPole(table).map((entry, at) => (at % (n + 1) === 0 && isSignificant(entry, at) ? entry : 0)));
  return table;
}

function couplingTables({ from, to, degree, grid, states, rotations }: Frame): Omit<Couplings, "energy"> {
  const n = states[0].values.length;
  const fine = lobattoGrid(2 * degree).points;
  const [frames, weighted] = (["block", "weighted"] as const).map((which) =>
    toStack(states.map((state, k) => times(n, state[which], rotations[k]))),
  );
  const length = states[0].block.length;
  const values = toStack(fine.map((x) => barycentricFactors(grid, x)));
  const slopes = toStack(fine.map((x) => differentiation(grid, x).map((entry) => entry / (to - from))));
  const onFine = (factors: Float64Array, stack: Float64Array): ((k: number) => Float64Array) => {
    const all = new Float64Array(fine.length * length);
    multiply(fine.length, length, states.length, factors, stack, all);
    return (k) => all.subarray(k * length, (k + 1) * length);
  };
  const frame = onFine(values, frames);
  // Only the change across the panel is differentiated, which keeps the round-off small.
  for (const stack of [frames, weighted]) for (let k = stack.length - 1; k >= 0; k--) stack[k] -= stack[k % length];
  const [slope, weightedSlope] = [onFine(slopes, frames), onFine(slopes, weighted)];
  return {
    H: toStack(fine.map((_, k) => symmetrise(n, overlaps(n, slope(k), weightedSlope(k)), 1))),
    Q: toStack(fine.map((_, k) => symmetrise(n, overlaps(n, weightedSlope(k), frame(k)), -1))),
  };
}

/** The round-off in the tails of H. It comes from differentiation, and cancels in an integral. */
function differentiationNoise({ from, to, degree }: PanelInterval, H: Float64Array, n: number): Float64Array {
  const speeds = Array.from({ length: n }, (_, j) => Math.sqrt(Math.abs(H[degree * n * n + j * (n + 1)])));
  const slope = (3e-14 * degree) / (to - from);
  return new Float64Array(n * n).map((_, k) => slope * (speeds[k % n] + speeds[Math.floor(k / n)]));
}

/** What stands out of the round-off, which would keep a series from falling. */
const beyond = (values: Float64Array, noise: Float64Array): Float64Array =>
  values.map((value, k) => Math.sign(value) * Math.max(0, Math.abs(value) - noise[k]));

/** The panels of some intervals. All their fast problems are solved together. */
export function tabulateAll(fast: FastSpace, intervals: readonly PanelInterval[]): Panel[] {
  fast.prepare(intervals.flatMap((interval) => gridOf(interval).points.map((x) => placeOn(interval, x))));
  return intervals.map((interval) => tabulate(fast, interval));
}

function tabulate(fast: FastSpace, interval: PanelInterval): Panel {
  const { degree, ends } = interval;
  const n = fast.count;
  const grid = gridOf(interval);
  const states = grid.points.map((x) => fast.statesAt(placeOn(interval, x)));
  const reference = states[grid.points.indexOf(0.5)].weighted;
  const rotations = states.map(({ block }) => polarFactor(n, overlaps(n, block, reference)));
  const pole = ends.indexOf("pole");
  const frame = { ...interval, grid, states, rotations };
  const energy = pole < 0 ? energyTable(frame) : diagonaliseResidue(frame, pole);
  const { H, Q } = couplingTables(frame);
  const squares = rotations.map((rotation) => rotation.map((entry) => entry ** 2));
  const noise = states.map((own, k) => times(n, Float64Array.from(own.noise), squares[k]));
  const floor = noise[0].map((_, j) => largest(noise.map((own, k) => own[j] * damping(frame, grid.points[k]))) / 4);
  const inEnergy = new Float64Array(n * n).map((_, k) => Math.sqrt(floor[k % n] * floor[Math.floor(k / n)]));
  const inH = differentiationNoise(interval, H, n);
  const tails = [1, 2, 5, 6].map((back) => {
    const k = states.length - back;
    const lower = chebyshevCoefficient(2 * degree, k - 1);
    return {
      energy: beyond(combine(chebyshevCoefficient(degree, k), energy), inEnergy),
      H: beyond(combine(lower, H), inH),
      Q: combine(lower, Q),
    };
  });
  return { ...frame, energy, H, Q, tails, noise, floor };
}
