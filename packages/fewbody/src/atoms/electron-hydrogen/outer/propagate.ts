// The equation y′ = Z(r) y of one shell, between the matching radius and infinity.
import { largest, range } from "@kantor/base/public";
import { multiply, solveDense } from "@kantor/linalg/public";
import { orthonormalise } from "../../../dense.ts";
import type { Shell } from "./series.ts";

const TAYLOR_TERMS = 26;

/** Solutions, each a list of numbers in which a shell's y begins at `offset`. */
export type Solutions = Float64Array[];

/** One step of Taylor's series from r to r + h. */
function step({ n, radius, terms }: Shell, solutions: Solutions, offset: number, r: number, h: number): void {
  const width = 2 * n;
  const area = width * width;
  // Row i of `local` holds row i of each Taylor coefficient of h Z in turn.
  const local = new Float64Array(area * TAYLOR_TERMS);
  terms.forEach((term, j) => {
    let factor = h * (radius / r) ** j;
    for (let m = 0; m < TAYLOR_TERMS && Math.abs(factor) > 1e-20; factor *= (-(j + m) * h) / (r * ++m)) {
      for (let i = j === 0 ? 0 : n; i < width; i++)
        for (let c = 0; c < width; c++) local[(i * TAYLOR_TERMS + m) * width + c] += factor * term[i * width + c];
    }
  });
  // The coefficients of y are stored from the end backward.
  const series = new Float64Array(width * (TAYLOR_TERMS + 1));
  for (const solution of solutions) {
    series.set(solution.subarray(offset, offset + width), TAYLOR_TERMS * width);
    for (let m = 1, start = TAYLOR_TERMS * width; m <= TAYLOR_TERMS; m++, start -= width) {
      for (let i = 0; i < width; i++) {
        let sum = 0;
        const [row, length] = [i * TAYLOR_TERMS * width, i < n ? width : m * width];
        for (let c = 0; c < length; c++) sum += local[row + c] * series[start + c];
        solution[offset + i] += series[start - width + i] = sum / m;
      }
    }
  }
}

/** Carries the span of the solutions from one radius to another, in steps that grow with r up to a part of a wave. */
function propagate(shell: Shell, solutions: Solutions, offset: number, from: number, to: number): void {
  const longest = 2 / Math.sqrt(Math.abs(shell.energy));
  for (let r = from; r !== to;) {
    const length = Math.min(r / 6, longest);
    const next = Math.abs(to - r) <= length ? to : r + Math.sign(to - r) * length;
    step(shell, solutions, offset, r, next - r);
    orthonormalise(solutions);
    r = next;
  }
}

/** The n solutions of a closed shell that die away, at the matching radius. */
export function decayingSolutions(shell: Shell): Solutions {
  const { n, energy, radius } = shell;
  const rate = Math.sqrt(-energy);
  const solutions = range(n).map((l) => new Float64Array(2 * n).map((_, i) => (i === l ? 1 : i === n + l ? -rate : 0)));
  propagate(shell, solutions, 0, radius + (20 + 2 * n) / rate, radius);
  return solutions;
}

/**
 * The waves of an open shell that tend to sin and cos(k r - l π/2)/√k in channel l, at a radius where their series falls
 * to round-off. The rows are those of y; the n sines come first.
 */
function standingWaves({ n, energy, radius, terms }: Shell, r: number): Float64Array {
  const k = Math.sqrt(energy);
  const width = 2 * n;
  const forces = terms.map((term, j) => term.subarray(n * width).map((entry) => entry * (radius / r) ** j));
  // Term j of y = exp(i k r) Σ y_j, where y_j falls as 1/r^j. Its columns are the real parts, then the imaginary ones.
  const series: Float64Array[] = [];
  const total = new Float64Array(width * width);
  const previous = new Float64Array(n * width);
  const term = new Float64Array(n * width);
  for (let l = 0; l < n; l++) term[l * width + l] = 1;
  const timesI = (block: Float64Array, at: number): number => (at % width < n ? -block[at + n] : block[at - n]);
  for (let j = 0; j < 2 * k * r && (j <= forces.length || largest(term) > 1e-17); j++) {
    const slope = term.map((_, at) => k * timesI(term, at) - ((j - 1) * previous[at]) / r);
    series.push(Float64Array.of(...term, ...slope));
    series[j].forEach((entry, at) => (total[at] += entry));
    const excess = term.map((entry) => (-j * (j + 1) * entry) / (r * r));
    for (let power = 2; power < Math.min(forces.length, j + 3); power++)
      multiply(n, width, width, forces[power], series[j + 2 - power], excess, { accumulate: true });
    previous.set(term);
    term.set(excess.map((_, at) => (timesI(excess, at) * r) / (2 * k * (j + 1))));
  }
  return total.map((_, at) => {
    const l = at % n;
    const [re, im] = [0, n].map((part) => total[at - (at % width) + part + l] / Math.sqrt(k));
    const phase = k * r - (l * Math.PI) / 2;
    const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
    return at % width < n ? re * sin + im * cos : re * cos - im * sin;
  });
}

/** Carries an open shell to infinity: in each solution, its y becomes the amplitudes of the sines and of the cosines. */
export function propagateToInfinity(shell: Shell, solutions: Solutions, offset: number): void {
  const { n, energy, radius } = shell;
  const far = Math.max(radius, (22 + n * n) / Math.sqrt(energy));
  propagate(shell, solutions, offset, radius, far);
  const waves = standingWaves(shell, far);
  for (const solution of solutions)
    solution.set(solveDense(2 * n, waves, solution.subarray(offset, offset + 2 * n), 1), offset);
  orthonormalise(solutions);
}
