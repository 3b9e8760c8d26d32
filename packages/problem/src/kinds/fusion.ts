import { InputError, type InputPath } from "@kantor/base";
import { solveFusion, type FusionOptions, type FusionResult, type FusionSystem } from "@kantor/fewbody";
import { readCcfull, type CcfullInput, type Keys } from "../file/ccfull/records.ts";
import { moved, type Field } from "../file/field.ts";
import { Names } from "../file/names.ts";
import { fileLimits } from "../limits.ts";
import { fusionFigures } from "../plot/kinds/fusion.ts";
import { vouchedDigits } from "../report/digits.ts";
import { FUSION_KEYS } from "../schema/fusion.ts";
import { text } from "../schema/key.ts";
import type { Kind, Report } from "./kind.ts";

const DATA_KEYS = Object.keys(FUSION_KEYS);
const WORDS = new Map([
  ["inner", ["ccfull", "kantbp"]],
  ["sum", ["ccfull", "converged"]],
  ["target.mutual", ["all", "none"]],
]);

/** A field with its formulas worked out, laid over what a CCFULL file has at its place. The library checks the shape. */
function evaluate(field: Field, names: Names, below: unknown): unknown {
  if (Array.isArray(field.data))
    return field.data.length === 0 ? [] : field.list("").map((item) => evaluate(item, names, undefined));
  if (!field.isMap) return WORDS.has(field.name) ? field.keyword(WORDS.get(field.name)!) : names.number(field);
  const base = new Map(typeof below === "object" ? Object.entries(below!) : []);
  return Object.fromEntries([
    ...base,
    ...field.entries("").map(([key, entry]) => [key, evaluate(entry, names, base.get(key))]),
  ]);
}

const isGiven = (root: Field, path: InputPath): boolean =>
  path.reduce<Field | undefined>((field, key) => field?.get(String(key)), root) !== undefined;

function report(result: FusionResult): Report {
  const {
    energies,
    crossSections,
    errors,
    meanSpins,
    meanSpinErrors,
    partialCrossSections,
    omitted,
    barrier,
    channels,
  } = result;
  const waves = (k: number): number[][] => partialCrossSections[k].map((term, l) => [energies[k], l, term]);
  const listed = energies.length === 1 ? waves(0).filter(([, , term]) => term > 0) : [];
  return {
    json: { energies, crossSections, errors, meanSpins, meanSpinErrors, omitted, barrier, channels },
    preface: [
      `Barrier for l = 0: radius ${barrier.radius.toFixed(2)} fm, height ${barrier.height.toFixed(2)} MeV, curvature ${barrier.curvature.toFixed(2)} MeV.`,
      `Channels: ${channels}.`,
      ...(listed.length > 0 ? ["", "   l   crossSection"] : []),
      ...listed.map(([, l, term]) => `${String(l).padStart(4)}   ${vouchedDigits(term, errors[0])}`),
    ],
    headings: ["energy", "crossSection", "meanSpin"],
    rows: energies.map((energy, k) => ({
      labels: [energy],
      parts: [crossSections[k], meanSpins[k]],
      error: errors[k],
      errors: [errors[k], meanSpinErrors[k]],
    })),
    remarks: ["Energies are in MeV in the centre of mass. Cross sections and their errors are in mb."],
    curves: () => ({ headings: ["energy", "l", "crossSection"], rows: energies.flatMap((_, k) => waves(k)) }),
    figures: () => fusionFigures(result),
  };
}

/** Heavy-ion fusion, from a CCFULL input, from keys, or from keys laid over such an input. */
export const fusion: Kind<FusionResult> = {
  keys: { file: text("A CCFULL input, whose data the other keys replace."), ...FUSION_KEYS },
  about: {
    title: "Heavy-ion fusion",
    equation: String.raw`\sigma(E) = \frac{\pi}{k^2} \sum_l (2l + 1) P_l(E)`,
    method:
      "Coupled channels in the isocentrifugal approximation, with incoming waves inside the barrier, solved by finite elements. The errors compare two discretisations.",
  },
  solve(root, { readFile, set, memory }) {
    const names = new Names([], root, readFile);
    names.readLet(root.get("let"), set);
    const file = root.get("file");
    if (!file && !root.get("projectile"))
      root.fail(
        'A fusion problem needs "file: ccfull.inp", or the keys projectile, target, potential, energy and matchingRadius.',
      );
    const name = file?.text("the name of a CCFULL input") ?? "";
    const input: CcfullInput | undefined = file?.within(
      () => readCcfull(readFile(name, fileLimits.problemBytes), name),
      "",
    );
    const keys: Keys = { ...input?.keys };
    for (const key of [...DATA_KEYS, "tolerance"]) {
      const field = root.get(key);
      if (field) keys[key] = evaluate(field, names, keys[key]);
    }
    const { energy, inner, sum, tolerance, ...system } = keys;
    try {
      const result = solveFusion(
        system as unknown as FusionSystem,
        { energy, inner, sum, tolerance, memory } as FusionOptions,
      );
      return { ...result, notes: [...(input?.notes ?? []), ...result.notes] };
    } catch (error) {
      if (!(error instanceof InputError) || isGiven(root, error.path)) throw error;
      const place = input?.place(error.path);
      throw place ? moved(error, `${place}: ${error.message}`, ["file"]) : error;
    }
  },
  report,
};
