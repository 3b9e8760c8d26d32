// The rules of hp refinement: a higher degree where the solution is smooth, and geometric layers of cells toward a
// singularity (Gui and Babuška 1986). A share is an error indicator over the error that the tolerance allows.

/** How many degrees to add for a share to fall to a tenth, if it falls by `decay` with every two. */
export function degreesNeeded(share: number, decay: number): number {
  return Math.max(
    1,
    Math.ceil((2 * Math.log(10 * Math.max(share, 0.2))) / -Math.log(Math.min(0.5, Math.max(decay, 1e-6)))),
  );
}

/** Above this decay the solution is taken not to be smooth on a cell. */
export const SLOW_DECAY = 0.04;
/** The ratio of the sizes of successive layers round a singular point. */
export const LAYER_RATIO = 0.2;

/** How many layers to add at a singular point that has `had` some: never more than that again, as it may be no singularity. */
export const layersNeeded = (share: number, had: number, most: number): number =>
  Math.max(1, Math.min(had, most, Math.ceil(Math.log(10 * share) / 3)));
