import type { BatchCoefficient } from "@kantor/fem";
import { complexMatrix, multiply, type ComplexMatrix } from "@kantor/linalg";
import { scanSlice } from "../../plan/slice.ts";
import type { Range } from "../../problem/domain.ts";
import { readTask, type Task } from "../../problem/task.ts";
import { congruent, symmetrise } from "../../reduction/matrices.ts";
import type { Reduction } from "../../reduction/types.ts";
import { readEnd, type End } from "../end.ts";
import type { Line } from "../line.ts";
import type { AsymptoticRegion, CoefficientName } from "./tails.ts";

/** A matrix over channels that is written for one place at a time. */
function pointwise(n: number, write: (z: number, target: Float64Array) => void, joins: number[]): BatchCoefficient {
  return {
    shape: n === 1 ? [] : [n, n],
    evaluate(points, count, target) {
      for (let q = 0; q < count; q++) write(points[q], target.subarray(q * n * n, (q + 1) * n * n));
    },
    landmarks: (_, from, to) => joins.filter((z) => z > from && z < to),
  };
}

/** An end that is read in the adiabatic channels, and hands over its waves in the frame of the table. */
function endOf(reduction: Reduction, region: AsymptoticRegion, side: 0 | 1, span: readonly number[]): End {
  const { along, channels: n, equation } = reduction;
  const { radius, rotation } = region;
  const range: Range = side ? [radius, Infinity] : [-Infinity, -radius];
  const series = (which: CoefficientName): BatchCoefficient =>
    pointwise(n, (z, target) => region.write(which, Math.abs(z), target), []);
  const coupling = n > 1 ? series("coupling") : undefined;
  const far = { ...equation, potential: series("potential"), coupling, boundary: {} };
  const slice = { operator: readTask("source", { [along]: range }, far, {}, []).operator, axis: 0, base: [0], range };
  const end = readEnd(slice, side, scanSlice(slice, []), [], span);
  const turned = (matrix: ComplexMatrix): ComplexMatrix => {
    const result = complexMatrix(n, n);
    for (const part of ["re", "im"] as const)
      multiply(n, n, n, rotation, matrix[part], result[part], { transposeA: true });
    return result;
  };
  return {
    ...end!,
    exterior(...given) {
      const exterior = end!.exterior(...given);
      return {
        ...exterior,
        at(z, direction) {
          const { value, slope, flux } = exterior.at(z, direction);
          return { value: turned(value), slope: turned(slope), flux: turned(flux) };
        },
      };
    },
  };
}

/** The reduced equation on a range: from the table, and from the series beyond an end that has an asymptotic region. */
export function reducedLine(
  reduction: Reduction,
  range: Range,
  regions: readonly (AsymptoticRegion | undefined)[],
  span: readonly number[],
  options: Pick<Task, "tolerance" | "memory" | "linearSolver">,
): Line {
  const { channels: n, equation } = reduction;
  const landmarks = [
    ...range.filter((_, side) => regions[side]),
    ...reduction.joins.filter((z) => z > range[0] && z < range[1]),
  ];
  const joined = (which: CoefficientName): BatchCoefficient => {
    const inner = equation[which] as BatchCoefficient;
    const write = (z: number, target: Float64Array): void => {
      const beyond = z < range[0] ? regions[0] : z > range[1] ? regions[1] : undefined;
      if (!beyond) return inner.evaluate(Float64Array.of(z), 1, target);
      beyond.write(which, Math.abs(z), target);
      target.set(symmetrise(n, congruent(n, target, beyond.rotation), which === "coupling" ? -1 : 1));
    };
    const each = pointwise(n, write, landmarks);
    return {
      ...each,
      evaluate(points, count, target) {
        const isInside = points.subarray(0, count).every((z) => z >= range[0] && z <= range[1]);
        (isInside ? inner : each).evaluate(points, count, target);
      },
    };
  };
  const whole = range.map((z, side) => (regions[side] ? Math.sign(z) * Infinity : z)) as [number, number];
  const line = { ...equation, potential: joined("potential"), coupling: equation.coupling && joined("coupling") };
  const task = readTask("source", { [reduction.along]: whole }, line, options, ["linearSolver"]);
  const ends = ([0, 1] as const).flatMap((side) => (regions[side] ? endOf(reduction, regions[side], side, span) : []));
  return { task, range: whole, landmarks, ends, symmetric: true };
}
