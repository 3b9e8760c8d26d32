import { gaussLegendre, type Rule } from "@kantor/numerics";

/** A rule on [0, 1] for f + t^-power h with smooth f and h: geometric panels, and a last one fitted to the power. */
function towardZero(count: number, power: number): { points: number[]; weights: number[] } {
  const { points: unit, weights: unitWeights } = gaussLegendre(count);
  const rule = { points: [] as number[], weights: [] as number[] };
  // A richer rule goes deeper, so that comparing two rules tests the last panel as well.
  const panels = 9 + count / 8;
  let end = 1;
  for (let panel = 0; panel < panels; panel++, end /= 4) {
    unit.forEach((t, q) => {
      rule.points.push(end * (0.25 + 0.75 * t));
      rule.weights.push(end * 0.75 * unitWeights[q]);
    });
  }
  const [near, far] = gaussLegendre(2).points;
  const share = power < 0.999 ? (1 / (1 - power) - far ** -power) / (near ** -power - far ** -power) : 0.5;
  rule.points.push(end * near, end * far);
  rule.weights.push(end * share, end * (1 - share));
  return rule;
}

const rules = new Map<string, Rule>();

/** A rule for an interval whose integrand grows as distance^-power toward either end; a power of 0 means that it does not. */
export function singularRule(degree: number, powers: readonly [number, number]): Rule {
  const key = `${degree} ${powers}`;
  if (!rules.has(key)) {
    const count = (degree >> 1) + 1;
    const halves = powers.map((power) => (power > 0 ? towardZero(count, power) : gaussLegendre(count)));
    const points = halves.flatMap((half, end) => Array.from(half.points, (t) => (end ? 1 - t / 2 : t / 2)));
    const weights = halves.flatMap((half) => Array.from(half.weights, (weight) => weight / 2));
    if (rules.size > 200) rules.clear();
    rules.set(key, { dimension: 1, points: Float64Array.from(points), weights: Float64Array.from(weights) });
  }
  return rules.get(key)!;
}
