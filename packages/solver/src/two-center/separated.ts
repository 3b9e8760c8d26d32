// With p² = -E R²/2, a = R (Za + Zb) and b = R (Zb - Za), the separated equations are the line problems
//
//   [ -d (ξ²-1) d + m²/(ξ²-1) + p² (ξ²-1) - a ξ ] Π = (A - p²) Π,
//   [ -d (1-η²) d + m²/(1-η²) + p² (1-η²) - b η ] Ξ = (p² - A) Ξ.
//
// They are solved in ξ = cosh u and η = cos θ. There the factors |x²-1|^(m/2) are smooth for odd m too, and a state
// that reaches out to ξ = 1e100 still fits on a short interval.
import { ConvergenceError, limits } from "@kantor/base";
import { lagrange } from "@kantor/element";
import type { BatchCoefficient, Solution } from "@kantor/fem";
import { tensorGrid } from "@kantor/mesh";
import { functionSpace } from "../problem/domain.ts";
import { solveEigen } from "../problem/eigen.ts";
import type { Equation } from "../types.ts";
import type { TwoCenterOptions, TwoCenterSystem } from "./types.ts";

/** A system, with the solver for its separated equations. */
export type TwoCenterProblem = TwoCenterSystem & Pick<TwoCenterOptions, "eigensolver">;

/** One separated equation on [0, end], without its term p² · metric. */
export interface Separated extends Pick<TwoCenterOptions, "eigensolver"> {
  /** How many levels lie below the wanted one. */
  readonly index: number;
  /** The weight, which is also the stiffness. */
  weight(x: number): number;
  /** ξ² - 1 or 1 - η². */
  metric(x: number): number;
  potential(x: number): number;
  end(pSquared: number): number;
  readonly boundary: Equation["boundary"];
}

export interface SeparatedLevel {
  readonly value: number;
  readonly error: number;
  /** The distance to the nearest other level. */
  readonly gap: number;
  readonly state: Solution;
  readonly unknowns: number;
}

/** On the axis a state with m = 0 is only kept bounded, and all others vanish. */
const onAxis = (m: number): "neumann" | "dirichlet" => (m === 0 ? "neumann" : "dirichlet");

/** The equation for √ξ Π, whose weight tanh u stays bounded. */
function radialEquation({ charges: [Za, Zb], state, eigensolver }: TwoCenterProblem, R: number): Separated {
  const { N, l, m } = state;
  const a = R * (Za + Zb);
  const index = N - l - 1;
  // A Laguerre function of order n turns before x = 4 n, and has fallen below 1e-17 by this x.
  const reach = (n: number): number => 4 * n + 30 * Math.cbrt(n) + 60;
  const order = index + Math.abs(m) + 2;
  return {
    index,
    eigensolver,
    weight: Math.tanh,
    metric: (u) => Math.sinh(u) ** 2,
    potential: (u) => (m / Math.sinh(u)) ** 2 - a * Math.cosh(u) + 1 - 0.75 * Math.tanh(u) ** 2,
    end(pSquared) {
      // The tail is exp(-x/2), with x = 2 p (ξ - 1). Repulsion alone gives x = √(2|a|) (ξ - 1), and further out 4 √(|a| ξ).
      const p = Math.sqrt(pSquared);
      const x = reach(a > 0 ? order + a / (2 * p) : order);
      const repelled = a < 0 ? x / Math.sqrt(-2 * a) - (x * x) / (16 * a) : Infinity;
      return 2 * Math.asinh(Math.sqrt(Math.min(x / (2 * p), repelled) / 2));
    },
    boundary: { "x-min": onAxis(m), "x-max": "dirichlet" },
  };
}

/** With equal charges only θ <= π/2 is solved, since far apart the even and odd levels agree to round-off. */
function angularEquation({ charges: [Za, Zb], state, eigensolver }: TwoCenterProblem, R: number): Separated {
  const { l, m } = state;
  const b = R * (Zb - Za);
  const nodes = l - Math.abs(m);
  const isHalved = Za === Zb;
  return {
    index: isHalved ? nodes >> 1 : nodes,
    eigensolver,
    weight: Math.sin,
    metric: (theta) => Math.sin(theta) ** 2,
    potential: (theta) => (m / Math.sin(theta)) ** 2 - b * Math.cos(theta),
    end: () => (isHalved ? Math.PI / 2 : Math.PI),
    boundary: { "x-min": onAxis(m), "x-max": isHalved ? onAxis(nodes % 2) : onAxis(m) },
  };
}

export function separate(system: TwoCenterProblem, R: number): [radial: Separated, angular: Separated] {
  return [radialEquation(system, R), angularEquation(system, R)];
}

/** A coefficient without jumps or narrow peaks, which saves the search for them. */
const smooth = (formula: (x: number) => number): BatchCoefficient => ({
  shape: [],
  evaluate(points, count, target): void {
    for (let q = 0; q < count; q++) target[q] = formula(points[q]);
  },
  landmarks: () => [],
});

function lineEquation({ weight, metric, potential, boundary }: Separated, pSquared: number): Equation {
  const both = smooth(weight);
  return { weight: both, stiffness: both, potential: smooth((x) => potential(x) + pSquared * metric(x)), boundary };
}

/** The level with the equation's index. The inertia count confirms the index, and so the number of nodes. */
export function separatedLevel(equation: Separated, pSquared: number, tolerance: number): SeparatedLevel {
  const { index, eigensolver } = equation;
  const options = { count: index + 2, tolerance, eigensolver };
  const found = solveEigen({ x: [0, equation.end(pSquared)] }, lineEquation(equation, pSquared), options);
  const { values, errors, states, unknowns, reason } = found;
  if (values.length < index + 2 || !Number.isFinite(errors[index]))
    throw new ConvergenceError(`A separated equation of the two-centre problem could not be solved. ${reason}`);
  const value = values[index];
  const gap = Math.min(values[index + 1] - value, value - (values[index - 1] ?? -Infinity));
  return { value, error: errors[index], gap, state: states[index], unknowns };
}

/** The mean of a power of `scale` times the metric. The first power is the level's derivative in p², times `scale`. */
export function meanMetric({ weight, metric }: Separated, state: Solution, scale: number, power = 1): number {
  return state.integrate(({ point: [x], value: [f] }) => weight(x) * f * f * (scale * metric(x)) ** power);
}

/** Nodes from `edge` (left out) to `end`, the first a `step` away and each further cell twice as wide. */
function nodesBeyond(edge: number, step: number, end: number): number[] {
  if (Math.abs(end - edge) < 1e-9 * Math.abs(step)) return [];
  return Math.abs(end - edge) < 2 * Math.abs(step) ? [end] : [edge + step, ...nodesBeyond(edge + step, 2 * step, end)];
}

/** A state has only half the digits of its level. This one has a higher degree, and the tails that were cut off. */
export function sharperState(equation: Separated, pSquared: number, { mesh, degree }: Solution): Solution {
  const x = Array.from(mesh.coordinates).sort((a, b) => a - b);
  const before = nodesBeyond(x[0], (x[0] - x[1]) / 2, 0).reverse();
  const after = nodesBeyond(x.at(-1)!, (x.at(-1)! - x.at(-2)!) / 2, equation.end(pSquared));
  const element = lagrange({ degree: Math.min(degree + 8, limits.degree) });
  const space = functionSpace(tensorGrid([[...before, ...x, ...after]]), element);
  const { index, eigensolver } = equation;
  return solveEigen(space, lineEquation(equation, pSquared), { count: index + 1, eigensolver }).states[index];
}
