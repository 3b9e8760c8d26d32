import { solveScattering, type Energy, type Equation, type ScatteringResult } from "@kantor/solver";
import type { Field } from "../file/field.ts";
import type { Names } from "../file/names.ts";
import { curvesOf, rangesOf, readReduce, REDUCE_PLACES } from "../file/reduce.ts";
import { scatteringFigures } from "../plot/kinds/scattering.ts";
import { readValues } from "../sweep/values.ts";
import { values } from "../schema/key.ts";
import { REDUCE, SETUP_KEYS } from "../schema/setup.ts";
import type { Kind, Outcome, Report, Row } from "./kind.ts";
import { readSetup } from "./setup.ts";

/** The results at a list of energies. */
export interface ScatteringRows extends Outcome {
  readonly rows: ScatteringResult[];
}

function readEnergy(field: Field, names: Names): Energy | number[] {
  if (field.isList || field.isMap) return readValues(field, names);
  return field.data === "threshold" ? "threshold" : names.number(field);
}

/** The keys of the JSON object. What a complex equation makes complex is `[re, im]`. */
function jsonOf(result: ScatteringResult): Record<string, unknown> {
  const { K, imaginaryK, scatteringLength, imaginaryScatteringLength } = result;
  const hidden = [
    "problem",
    "converged",
    "reason",
    "errorsCover",
    "unknowns",
    "notes",
    "waves",
    "curves",
    "equation",
    "steps",
    "imaginaryK",
    "imaginaryScatteringLength",
  ];
  return {
    ...Object.fromEntries(Object.entries(result).filter(([key]) => !hidden.includes(key))),
    K: imaginaryK ? K!.map((row, a) => row.map((value, b) => [value, imaginaryK[a][b]])) : K,
    scatteringLength:
      imaginaryScatteringLength === undefined ? scatteringLength : [scatteringLength, imaginaryScatteringLength],
  };
}

type Line = [name: string, value: number, error: number];
const rowOf = ([name, value, error]: Line): Row => ({ labels: [name], parts: [value], error });

/** What most users are after: the transmission, the phase shifts or the scattering length. */
function headlines(result: ScatteringResult): Line[] {
  const { transmission, phaseShifts = [], scatteringLength, imaginaryScatteringLength, scatteringLengthError } = result;
  const lines: [string, number | undefined, number | undefined][] = [
    ["transmission", transmission, result.transmissionError],
    ...phaseShifts.map((phase, c): Line => [`phase shift ${c + 1}`, phase, result.phaseShiftErrors![c]]),
    ["scattering length", scatteringLength, scatteringLengthError],
    ["Im scattering length", imaginaryScatteringLength, scatteringLengthError],
  ];
  return lines.filter((line): line is Line => line[1] !== undefined);
}

function entries({ S, probabilities, errors, K = [], imaginaryK = [], KError }: ScatteringResult): Line[] {
  const each = (matrix: readonly unknown[][], lines: (a: number, b: number, place: string) => Line[]): Line[] =>
    matrix.flatMap((row, a) => row.flatMap((_, b) => lines(a, b, `(${a + 1},${b + 1})`)));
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
    headings: ["quantity", "value"],
    rows: [...headlines(result), ...entries(result)].map(rowOf),
    remarks: [
      ...channels,
      ...(result.channels ? [`The reduction has ${result.channels} channels.`] : []),
      ...(result.S.length > 0 ? [defects([result])] : []),
    ],
    functions: () => Object.fromEntries(result.waves.map((wave, b) => [`u${b + 1}`, wave])),
  };
}

function reportMany({ rows }: ScatteringRows): Report {
  return {
    json: {
      rows: rows.map((row) => ({
        converged: row.converged,
        reason: row.reason,
        ...jsonOf(row),
        unknowns: row.unknowns,
      })),
    },
    headings: ["energy", "quantity", "value"],
    rows: rows.flatMap((row) => headlines(row).map((line) => ({ ...rowOf(line), labels: [row.energy, line[0]] }))),
    remarks: [defects(rows)],
    functions: () =>
      Object.fromEntries(rows.flatMap(({ waves }, k) => waves.map((wave, b) => [`E${k + 1}_u${b + 1}`, wave]))),
  };
}

function summarise(rows: ScatteringResult[]): ScatteringRows {
  const failed = rows.filter(({ converged }) => !converged);
  const others = failed.length > 1 ? ` and ${failed.length - 1} more` : "";
  return {
    rows,
    converged: failed.length === 0,
    reason: failed[0] && `At the energy ${short(failed[0].energy)}${others}: ${failed[0].reason}`,
    notes: [...new Set(rows.flatMap(({ notes }) => notes))],
    unknowns: rows.reduce((most, { unknowns }) => Math.max(most, unknowns), 0),
    errorsCover: "all",
  };
}

/** L u = E u with waves that come in from infinity. */
export const scattering: Kind<
  (ScatteringResult | ScatteringRows) & Pick<Report, "curves"> & { readonly equation: Equation }
> = {
  keys: { ...SETUP_KEYS, energy: values("The energy E, or several."), reduce: REDUCE },
  about: {
    title: "Scattering",
    equation: String.raw`L u = E u, \qquad u \to u^{\mathrm{in}} + u^{\mathrm{out}} S`,
    method:
      "High-order finite elements, matched at each infinite end to the waves of its tail. The errors compare two discretisations, and include the matching.",
  },
  places: REDUCE_PLACES,
  solve(root, given) {
    const { domain, equation, options, own } = readSetup(root, given, (names) => {
      root.get("mesh")?.fail('Scattering reaches to infinity, so it chooses its own mesh. Remove "mesh".');
      return { energy: readEnergy(root.require("energy", "1.5"), names), reduce: readReduce(root, names) };
    });
    const { energy, reduce } = own;
    const ranges = reduce && rangesOf(domain, root);
    const found = solveScattering(domain, equation, {
      ...options,
      energy,
      reduce: reduce && { along: reduce.along, channels: reduce.channels },
    });
    const { channels, reducedRange } = [found].flat()[0];
    const curves = reduce && curvesOf(ranges!, equation, reduce, { channels: channels!, range: reducedRange! });
    return { ...(Array.isArray(found) ? summarise(found) : found), curves, equation };
  },
  report: (result) => ({
    ...("rows" in result ? reportMany(result) : reportOne(result)),
    curves: result.curves,
    figures: () => scatteringFigures("rows" in result ? result.rows : [result], result.equation, result.curves),
  }),
};
