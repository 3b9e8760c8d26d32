import { solveOptical, type OpticalResult, type SeparableWave } from "@kantor/fewbody";
import type { CurveTable } from "@kantor/solver";
import { evenly } from "../../plot/paths.ts";
import { defineKind } from "../../registry/kind.ts";
import { vouchedDigits } from "../../result/digits.ts";
import { offer, xyChart, type Chart, type Figure } from "../../result/figure.ts";
import { rowOf, type Report } from "../../result/report.ts";
import { OPTICAL_KEYS, readOpticalSystem, readSeparable } from "./read.ts";

/** With `separable`, the momenta at which its form factors are sampled. */
type Solved = OpticalResult & { readonly momenta?: number[] };

const QUANTITIES = {
  crossSection: { label: "dσ/dΩ (mb/sr)", scale: "log" },
  analyzingPower: { label: "Ay" },
} as const;

function anglesFigure(result: OpticalResult, key: keyof typeof QUANTITIES, title: string): Chart {
  const x = evenly([result.totalCrossSection === undefined ? 5 : 0, 180], 351);
  const seen = x.map((angle) => result.at(angle));
  const series = result.levels.flatMap((level, n): Chart["series"] => {
    const name = n === 0 ? "elastic" : `${level.targetSpin}⁺`;
    return [
      { name, x, y: seen.map((levels) => levels[n][key]) },
      { name: "", x: result.angles, y: level[`${key}s`], errors: level[`${key}Errors`], style: "points" },
    ];
  });
  return xyChart(title, "angle (degrees)", QUANTITIES[key], series);
}

const spinName = ({ spin, parity }: SeparableWave): string =>
  `${Number.isInteger(spin) ? spin : `${2 * spin}/2`}${parity > 0 ? "+" : "−"}`;

function factorsFigure(momenta: number[], [wave]: SeparableWave[], title: string): Figure {
  const elastic = wave.terms.flatMap(({ energy, channel }, term) => (channel === 0 ? [{ energy, term }] : []));
  const panels = ["Real part", "Imaginary part"].map((own, part): Chart => {
    const series = elastic.map(({ energy, term }) => ({
      name: `${energy} MeV`,
      x: momenta,
      y: wave.formFactors[term][0].map((h) => h[part]),
    }));
    return xyChart(own, "k (1/fm)", "h(k)", series);
  });
  return { type: "panels", title, note: `In the elastic channel of ${spinName(wave)}.`, panels };
}

const factorsTable = (momenta: number[], waves: SeparableWave[]): CurveTable => ({
  headings: ["spin", "parity", "term", "targetSpin", "l", "j", "k", "real", "imaginary", "error"],
  rows: waves.flatMap(({ spin, parity, channels, formFactors, error }) =>
    formFactors.flatMap((factor, term) =>
      channels.flatMap(({ targetSpin, l, j }, c) =>
        momenta.map((k, n) => [spin, parity, term + 1, targetSpin, l, j, k, ...factor[c][n], error]),
      ),
    ),
  ),
});

function report(result: Solved): Report {
  const { angles, levels, waves, momenta, separablePotential } = result;
  const { reactionCrossSection, reactionCrossSectionError, totalCrossSection, totalCrossSectionError } = result;
  const integrals = { reactionCrossSection, reactionCrossSectionError, totalCrossSection, totalCrossSectionError };
  const sampled = momenta && separablePotential && (() => separablePotential(momenta));
  const remarks = [`Reaction cross section: ${vouchedDigits(reactionCrossSection, reactionCrossSectionError)} mb.`];
  if (totalCrossSection !== undefined)
    remarks.push(`Total cross section: ${vouchedDigits(totalCrossSection, totalCrossSectionError!)} mb.`);
  return {
    json: { angles, levels, ...integrals, waves },
    headings: ["target spin", "angle", "cross section (mb/sr)", "analyzing power"],
    rows: levels.flatMap((level) =>
      angles.map((angle, j) => {
        const errors = [level.crossSectionErrors[j], level.analyzingPowerErrors[j]];
        return rowOf([level.targetSpin, angle], [level.crossSections[j], level.analyzingPowers[j]], errors);
      }),
    ),
    remarks,
    curves: sampled && (() => factorsTable(momenta, sampled())),
    figures: () => [
      offer("Cross sections", (title) => anglesFigure(result, "crossSection", title)),
      offer("Analyzing powers", (title) => anglesFigure(result, "analyzingPower", title)),
      ...(sampled ? [offer("Form factors", (title) => factorsFigure(momenta, sampled(), title))] : []),
    ],
  };
}

/** A particle and a rotor, by a complex potential. */
export const optical = defineKind<"optical", Solved>({
  name: "optical",
  keys: OPTICAL_KEYS,
  about: {
    title: "Optical potential",
    equation: String.raw`T = U(E) + U(E)\, G_0(E + i0)\, T, \qquad S = 1 - 2 i\, T`,
    method:
      "The coupled radial equations of each total spin and parity are solved on high-order finite elements, between Coulomb waves. A separable form is built from the exact waves at its support energies. The errors come from the last three meshes, which also grow in range and in partial waves.",
  },
  variables: () => ({ coordinates: ["E"] }),
  solve(root, { accuracy }) {
    const separable = root.optional("separable");
    const system = readOpticalSystem(root);
    const options = {
      energy: root.require("energy", "20").number(),
      angles: root.require("angles", "[30, 90, 150]").series(),
      separable: separable && readSeparable(separable),
      ...accuracy,
    };
    const given = separable?.optional("momenta");
    const momenta = given ? given.series() : Array.from({ length: 60 }, (_, n) => (n + 1) / 10);
    if (momenta.length > 1000 || !momenta.every((k) => k >= 1e-3 && k <= 50))
      given!.expected("1 to 1000 momenta from 0.001 to 50");
    return { ...solveOptical(system, options), ...(separable && { momenta }) };
  },
  report,
});
