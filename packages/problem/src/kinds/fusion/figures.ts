import type { FusionResult } from "@kantor/fewbody";
import { brief, spread } from "../../plot/paths.ts";
import { offer, xyChart, type Axis, type Chart, type FigureOffer, type Series } from "../../result/figure.ts";

const MOST_ENERGIES = 4;

export function fusionFigures(result: FusionResult): FigureOffer[] {
  const { energies, crossSections, errors, meanSpins, meanSpinErrors, partialCrossSections, barrier } = result;
  const order = [...energies.keys()].sort((a, b) => energies[a] - energies[b]);
  const sorted = (values: readonly number[]): number[] => order.map((k) => values[k]);
  const [E, sigma, sigmaErrors] = [energies, crossSections, errors].map(sorted);
  const chart = (title: string, y: Axis, curve: Omit<Series, "name">): Chart =>
    xyChart(title, "centre-of-mass energy (MeV)", y, [
      { name: "", style: "joined", ...curve },
      { name: "barrier", style: "rules", x: [barrier.height].filter((B) => B > E[0] && B < E.at(-1)!), y: [] },
    ]);
  const partial = offer("Partial waves", (title) => {
    const series: Series[] = spread(order.slice(Math.floor(order.length / 3)), MOST_ENERGIES).map((k) => ({
      name: `${brief(energies[k])} MeV`,
      style: "joined",
      x: [...partialCrossSections[k].keys()],
      y: partialCrossSections[k],
    }));
    return xyChart(title, "angular momentum l", "partial cross section (mb)", series);
  });
  // The second derivative of E σ through three neighbouring energies.
  const curvature = (values: readonly number[], sign: number): number[] =>
    E.slice(1, -1).map((_, k) => {
      const [a, b] = [E[k + 1] - E[k], E[k + 2] - E[k + 1]];
      const [low, middle, high] = [k, k + 1, k + 2].map((j) => E[j] * values[j]);
      return (2 * (low / a + sign * middle * (1 / a + 1 / b) + high / b)) / (a + b);
    });
  const total = offer("Fusion cross section", (title) =>
    chart(title, { label: "cross section (mb)", scale: "log" }, { x: E, y: sigma, errors: sigmaErrors }),
  );
  if (E.length === 1) return [partial];
  const distribution = offer("Barrier distribution", (title) => {
    const curve = { x: E.slice(1, -1), y: curvature(sigma, -1), errors: curvature(sigmaErrors, 1) };
    const note = "by differences between neighbouring energies";
    return { ...chart(title, { label: "d²(Eσ)/dE² (mb/MeV)" }, curve), note };
  });
  return [
    total,
    ...(E.length > 4 ? [distribution] : []),
    offer("Mean spin", (title) =>
      chart(title, { label: "mean angular momentum" }, { x: E, y: sorted(meanSpins), errors: sorted(meanSpinErrors) }),
    ),
    partial,
  ];
}
