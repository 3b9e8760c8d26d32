import type { Refiner } from "@kantor/fem";
import { joinSides } from "../equation/facets.ts";
import { planBox } from "../plan/box.ts";
import type { FarField } from "../plan/far-field.ts";
import { planLine } from "../plan/line.ts";
import { refineAtPeaks } from "../plan/mesh.ts";
import type { LineScan, MeshGoal } from "../plan/scan.ts";
import { GridRefiner } from "../refine/grid.ts";
import { MeshRefiner } from "../refine/mesh.ts";
import type { Task } from "./task.ts";

/** The first discretisation, with what planning it showed about the spectrum. */
export interface Start extends FarField {
  readonly refiner: Refiner;
  /** On a line. */
  readonly scan?: LineScan;
}

export function startFor({ operator, mesh, ranges, axes, landmarks }: Task, goal: MeshGoal, tolerance: number): Start {
  // Periodic sides are joined first, so that they are refined alike.
  if (mesh)
    return {
      refiner: new MeshRefiner(operator, refineAtPeaks(operator, joinSides(mesh, operator), tolerance, landmarks)),
      farPotential: Infinity,
    };
  if (axes.length > 1) {
    const plan = planBox(operator, ranges!, goal, tolerance, landmarks);
    return { ...plan, refiner: new GridRefiner(axes, plan.axes, plan.degree, tolerance) };
  }
  const { axis, degree, scan } = planLine(operator, ranges![0], goal, tolerance, landmarks[0] ?? []);
  const threshold = Number.isFinite(scan.threshold) ? scan.threshold : undefined;
  return {
    refiner: new GridRefiner(axes, [axis], degree, tolerance),
    scan,
    farPotential: scan.threshold,
    threshold,
  };
}
