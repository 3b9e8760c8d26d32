import { separate, separatedLevel, type TwoCenterProblem } from "./separated.ts";

/**
 * Why the state is not bound at this distance; nothing if it is.
 *
 * The sum of the two separated levels rises strictly with p², without limit, and is zero at the state's energy. So the
 * state is bound exactly if the sum is negative as p → 0. There the radial level falls to -∞ if Za + Zb > 0, tends to
 * the edge 1/4 of a continuum if Za + Zb = 0, and stays a discrete level if Za + Zb < 0.
 */
export function whyUnbound(system: TwoCenterProblem, R: number): string | undefined {
  const { charges, state } = system;
  const total = charges[0] + charges[1];
  if (total > 0) return undefined;
  const name = `The state N = ${state.N}, l = ${state.l}, m = ${state.m}`;
  if (Math.max(...charges) <= 0)
    return `${name} is not bound at any distance: neither charge is positive, so nothing attracts the electron.`;
  const equations = separate(system, R);
  const angular = separatedLevel(equations[1], 0, 1e-14);
  // Repulsion only raises the radial level above 1/4.
  const isAtEdge = total === 0 || angular.value - angular.error > -1 / 4;
  const radial = isAtEdge ? { value: 1 / 4, error: 0 } : separatedLevel(equations[0], 0, 1e-14);
  const [sum, error] = [radial.value + angular.value, radial.error + angular.error];
  if (sum < -error) return undefined;
  const cause =
    sum <= error
      ? `is not bound at the distance ${R}, or too weakly to tell: it lies at its threshold to within round-off`
      : total === 0
        ? `is not bound at the distance ${R}: the total charge is zero, and the dipole moment is below the critical one for this l and m`
        : `is not bound at the distance ${R}: the total charge is negative, and the repelling centre is too near`;
  return `${name} ${cause}. It is bound at larger distances.`;
}
