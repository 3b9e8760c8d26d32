import { LimitError } from "@kantor/base";
import type { Operator } from "../equation/operator.ts";
import { distinctWithin, gradeNodes } from "../plan/axis.ts";
import { planLine, type LinePlan } from "../plan/line.ts";
import { resolveSlice } from "../plan/resolve.ts";
import { cumulativePhase, cutByPhase, decayExponents, interpolate, phaseBudget } from "../plan/wkb.ts";
import type { Range } from "../problem/domain.ts";
import { GridRefiner } from "../refine/grid.ts";
import type { Line } from "./line.ts";

/** E-folds beyond which the square of an amplitude underflows. */
const DEEPEST = 360;

/**
 * A plan for levels is coarse wherever they are small. A wave that crosses a barrier needs its relative accuracy all the
 * way, so there the coefficients and the decay at the lowest energy are resolved anew.
 */
function resolveBarriers(
  { landmarks }: Line,
  operator: Operator,
  plan: LinePlan,
  energy: number,
  tolerance: number,
): void {
  const { axis, degree } = plan;
  const { wkb } = plan.scan;
  const places = wkb.samples.map(({ x }) => x);
  const [fromLeft, fromRight] = [0, places.length - 1].map((origin) => {
    const depths = Float64Array.from(places, (_, i) => (i === origin ? 0 : Infinity));
    return decayExponents(wkb, energy, depths);
  });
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
    landmarks: distinctWithin(landmarks, axis.range),
    tolerance: Math.max(1e-15, Math.min(1e-9, 1e-3 * tolerance)),
    quiet: [],
    drive: 0,
    amplitude: (left, right) =>
      Math.exp(-2 * Math.min(300, interpolate(places, beyond, left), interpolate(places, beyond, right))),
    waves: (left, right) => cutByPhase(places, phases, budget, rising(left, right) ? 1e5 : 1)(left, right),
  });
  axis.nodes = gradeNodes(nodes, 5);
  breaks.forEach((x) => axis.anchors.add(x));
  powers.forEach((power, x) => axis.powers.set(x, power));
}

/** The first mesh for descending energies. An entry of S has the error of a level, so it is that of a level. */
export function planScattering(line: Line, operator: Operator, range: Range, energies: number[]): GridRefiner {
  const tolerance = line.task.tolerance / 4;
  const crossed = line.ends.filter(({ thresholds }) => thresholds[0] < energies[0]).length === 2;
  try {
    const plan = planLine(operator, range, { window: { near: energies[0], count: 1 } }, tolerance, line.landmarks);
    if (crossed) resolveBarriers(line, operator, plan, energies.at(-1)!, tolerance);
    return new GridRefiner(operator.axes, [plan.axis], plan.degree, tolerance);
  } catch (error) {
    if (!(error instanceof LimitError && error.path[0] === "near")) throw error;
    const fault = "At this energy the potential spans over 50000 wavelengths.";
    throw new LimitError(`${fault} Lower the energy, or check the units.`, ["energy"]);
  }
}
