import { LimitError } from "@kantor/base";
import { toFields } from "@kantor/fem";
import { sideNames } from "@kantor/mesh";
import type { Operator } from "../equation/operator.ts";
import { plainSide } from "../equation/sides.ts";
import { distinctWithin, gradeNodes } from "../plan/axis.ts";
import { planLine, type LinePlan } from "../plan/line.ts";
import { resolveSlice } from "../plan/resolve.ts";
import { cumulativePhase, decayExponents, interpolate, phaseBudget } from "../plan/wkb.ts";
import { GridRefiner } from "../refine/grid.ts";

/** E-folds beyond which the square of an amplitude underflows. */
const DEEPEST = 360;

/** The operator with the given ends left free, for their radiation conditions to be added. */
export function withOpenEnds(operator: Operator, open: readonly boolean[]): Operator {
  const names = sideNames(operator.axes[0]).filter((_, side) => open[side]);
  // A Robin term, though it is zero, tells the planner that solutions arise there.
  const robin = toFields(0, "robin", [], { axes: operator.axes, inside: [0] });
  const others = operator.sides.filter(({ name }) => !names.includes(name));
  return { ...operator, sides: [...others, ...names.map((name) => ({ ...plainSide(name, 0), robin }))] };
}

/**
 * A plan for levels is coarse wherever they are small. A wave that crosses a barrier needs its relative accuracy all the
 * way, so there the coefficients and the decay at the lowest energy are resolved anew.
 */
function resolveBarriers(
  operator: Operator,
  { axis, degree, scan }: LinePlan,
  energy: number,
  tolerance: number,
  landmarks: readonly number[],
): void {
  const { wkb } = scan;
  const places = wkb.samples.map(({ x }) => x);
  const [fromLeft, fromRight] = [0, places.length - 1].map((origin) =>
    decayExponents(
      wkb,
      energy,
      Float64Array.from(places, (_, i) => (i === origin ? 0 : Infinity)),
    ),
  );
  if (fromRight[0] < 1) return;
  const beyond = fromLeft.map((depth, i) =>
    Math.max(0, fromRight[0] > 2 * DEEPEST ? Math.min(depth, fromRight[i]) - 20 : 0),
  );
  const phases = cumulativePhase(wkb, energy, beyond, degree, false);
  // The two waves are large at opposite ends of a cell, so that its errors count more than where they oscillate.
  const budget = Math.min(5, 0.6 * phaseBudget(degree, tolerance));
  const rising = (left: number, right: number): boolean =>
    interpolate(places, fromLeft, right) - interpolate(places, fromLeft, left) > 0.5;
  const { nodes, breaks, powers } = resolveSlice({ operator, axis: 0, base: [0], range: axis.range }, axis.nodes, {
    testPoints: wkb.samples,
    landmarks,
    tolerance: Math.max(1e-15, Math.min(1e-9, 1e-3 * tolerance)),
    quiet: [],
    drive: 0,
    amplitude: (left, right) =>
      Math.exp(-2 * Math.min(300, interpolate(places, beyond, left), interpolate(places, beyond, right))),
    waves(left, right) {
      const start = interpolate(places, phases, left);
      const phase = interpolate(places, phases, right) - start;
      const count = rising(left, right) ? Math.min(1e5, Math.ceil(phase / budget - 0.05)) : 1;
      const cuts = Array.from({ length: count - 1 }, (_, k) =>
        interpolate(phases, places, start + (phase * (k + 1)) / count),
      );
      return { nodes: distinctWithin(cuts, [left, right]), length: (right - left) / Math.max(1, phase / 2) };
    },
  });
  axis.nodes = gradeNodes(nodes, 5);
  breaks.forEach((x) => axis.anchors.add(x));
  powers.forEach((power, x) => axis.powers.set(x, power));
}

/** The first mesh for energies from `lowest` to `highest`. An entry of S has the error of a level, so it is that of a level. */
export function planScattering(
  operator: Operator,
  range: readonly [number, number],
  [lowest, highest]: readonly number[],
  crossed: boolean,
  tolerance: number,
  landmarks: readonly number[],
): GridRefiner {
  try {
    const plan = planLine(operator, range, { window: { near: highest, count: 1 } }, tolerance, landmarks);
    if (crossed) resolveBarriers(operator, plan, lowest, tolerance, distinctWithin(landmarks, range));
    return new GridRefiner(operator.axes, [plan.axis], plan.degree, tolerance);
  } catch (error) {
    if (!(error instanceof LimitError && error.path[0] === "near")) throw error;
    throw new LimitError(
      "At this energy the potential spans over 50000 wavelengths. Lower the energy, or check the units.",
      ["energy"],
    );
  }
}
