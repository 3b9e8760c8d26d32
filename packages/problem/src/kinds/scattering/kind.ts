import { solveScattering, type Energy, type Equation, type ScatteringResult } from "@kantor/solver";
import { REDUCE, SETUP_KEYS } from "../../equation/keys.ts";
import { curvesOf, rangesOf, readReduce, REDUCE_PLACES } from "../../equation/reduce.ts";
import { values } from "../../file/key.ts";
import type { FileValue } from "../../file/value.ts";
import { defineKind } from "../../registry/kind.ts";
import { gatherOutcomes, omit, rowsJson, type Outcomes } from "../../result/outcome.ts";
import { quantityRow, quantityTable, type Report } from "../../result/report.ts";
import { scatteringFigures, type NamedValue } from "./figures.ts";

function readEnergy(field: FileValue): Energy | number[] {
  if (field.isList || field.isMap) return field.series();
  return field.value === "threshold" ? "threshold" : field.number();
}

/** The keys of the JSON object. What a complex equation makes complex is `[re, im]`. */
function jsonOf(result: ScatteringResult): Record<string, unknown> {
  const { K, imaginaryK, scatteringLength, imaginaryScatteringLength } = result;
  return {
    ...omit(result, ["waves", "curves", "equation", "steps", "imaginaryK", "imaginaryScatteringLength"]),
    K: imaginaryK ? K!.map((row, a) => row.map((value, b) => [value, imaginaryK[a][b]])) : K,
    scatteringLength:
      imaginaryScatteringLength === undefined ? scatteringLength : [scatteringLength, imaginaryScatteringLength],
  };
}

/** What most users are after: the transmission, the phase shifts or the scattering length. */
function headlines(result: ScatteringResult): NamedValue[] {
  const { transmission, phaseShifts = [], scatteringLength, imaginaryScatteringLength, scatteringLengthError } = result;
  const lines: [string, number | undefined, number | undefined][] = [
    ["transmission", transmission, result.transmissionError],
    ...phaseShifts.map((phase, c): NamedValue => [`phase shift ${c + 1}`, phase, result.phaseShiftErrors![c]]),
    ["scattering length", scatteringLength, scatteringLengthError],
    ["Im scattering length", imaginaryScatteringLength, scatteringLengthError],
  ];
  return lines.filter((line): line is NamedValue => line[1] !== undefined);
}

function entries({ S, probabilities, errors, K = [], imaginaryK = [], KError }: ScatteringResult): NamedValue[] {
  const each = (
    matrix: readonly unknown[][],
    lines: (a: number, b: number, place: string) => NamedValue[],
  ): NamedValue[] => matrix.flatMap((row, a) => row.flatMap((_, b) => lines(a, b, `(${a + 1},${b + 1})`)));
  const error = (a: number, b: number): number => errors[a * S.length + b];
  return [
    ...each(S, (a, b, place) => [
      [`|S${place}|^2`, probabilities[a][b], (2 * Math.hypot(...S[a][b]) + error(a, b)) * error(a, b)],
    ]),
    ...each(S, (a, b, place) => [
      [`Re S${place}`, S[a][b][0], error(a, b)],
      [`Im S${place}`, S[a][b][1], error(a, b)],
    ]),
    ...each(K, (a, b, place) => [[`${imaginaryK.length > 0 ? "Re " : ""}K${place}`, K[a][b], KError!]]),
    ...each(imaginaryK, (a, b, place) => [[`Im K${place}`, imaginaryK[a][b], KError!]]),
  ];
}

const short = (value: number): number => Number(value.toPrecision(10));
const defects = (results: readonly ScatteringResult[]): string => {
  const worst = (key: "unitarityDefect" | "symmetryDefect"): string =>
    results.reduce((most, result) => Math.max(most, result[key]), 0).toExponential(1);
  return `S departs from unitarity by ${worst("unitarityDefect")} and from symmetry by ${worst("symmetryDefect")}.`;
};

function reportOne(result: ScatteringResult): Report {
  const channels = result.openChannels.map(({ end, threshold, waveNumber, sommerfeld, order }, c) => {
    const tail = `${sommerfeld ? `, eta = ${short(sommerfeld)}` : ""}${order ? `, l = ${short(order)}` : ""}`;
    return `Channel ${c + 1} is at the ${end} end: threshold ${short(threshold)}, p = ${short(waveNumber)}${tail}.`;
  });
  return {
    json: jsonOf(result),
    ...quantityTable([...headlines(result), ...entries(result)].map((line) => quantityRow(...line))),
    remarks: [
      ...channels,
      ...(result.channels ? [`The reduction has ${result.channels} channels.`] : []),
      ...(result.S.length > 0 ? [defects([result])] : []),
    ],
    functions: () => Object.fromEntries(result.waves.map((wave, b) => [`u${b + 1}`, wave])),
  };
}

function reportMany({ rows }: Outcomes<ScatteringResult>): Report {
  return {
    json: rowsJson(rows, jsonOf),
    headings: ["energy", "quantity", "value"],
    rows: rows.flatMap((row) =>
      headlines(row).map((line) => ({ ...quantityRow(...line), labels: [row.energy, line[0]] })),
    ),
    remarks: [defects(rows)],
    functions: () =>
      Object.fromEntries(rows.flatMap(({ waves }, k) => waves.map((wave, b) => [`E${k + 1}_u${b + 1}`, wave]))),
  };
}

/** L u = E u with waves that come in from infinity. */
export const scattering = defineKind<
  "scattering",
  (ScatteringResult | Outcomes<ScatteringResult>) & Pick<Report, "curves"> & { readonly equation: Equation }
>({
  name: "scattering",
  keys: { ...SETUP_KEYS, energy: values("The energy E, or several."), reduce: REDUCE },
  about: {
    title: "Scattering",
    equation: String.raw`L u = E u, \qquad u \to u^{\mathrm{in}} + u^{\mathrm{out}} S`,
    method:
      "High-order finite elements, matched at each infinite end to the waves of its tail. The errors compare two discretisations, and include the matching.",
  },
  places: REDUCE_PLACES,
  solve(root, { setup }) {
    root.optional("mesh")?.fail('Scattering reaches to infinity, so it chooses its own mesh. Remove "mesh".');
    const [energy, reduce] = [readEnergy(root.require("energy", "1.5")), readReduce(root)];
    const { domain, equation, options } = setup();
    const ranges = reduce && rangesOf(domain, root);
    const found = solveScattering(domain, equation, {
      ...options,
      energy,
      reduce: reduce && { along: reduce.along, channels: reduce.channels },
    });
    const { channels, reducedRange } = [found].flat()[0];
    const curves = reduce && curvesOf(ranges!, equation, reduce, { channels: channels!, range: reducedRange! });
    if (!Array.isArray(found)) return { ...found, curves, equation };
    const all = gatherOutcomes(found, ({ energy }) => `the energy ${short(energy)}`);
    return { ...all, errorsCover: "all", curves, equation };
  },
  report: (result) => ({
    ...("rows" in result ? reportMany(result) : reportOne(result)),
    curves: result.curves,
    figures: () => scatteringFigures("rows" in result ? result.rows : [result], result.equation, result.curves),
  }),
});
