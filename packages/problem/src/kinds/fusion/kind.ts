import { InputError, type InputPath } from "@kantor/base";
import { solveFusion, type FusionOptions, type FusionResult, type FusionSystem } from "@kantor/fewbody";
import { text } from "../../file/key.ts";
import { moved, type FileValue } from "../../file/value.ts";
import { defineKind } from "../../registry/kind.ts";
import { vouchedDigits } from "../../result/digits.ts";
import { rowOf, type Report } from "../../result/report.ts";
import { fileLimits } from "../../text/decode.ts";
import { readCcfull, type NestedKeys } from "./ccfull.ts";
import { fusionFigures } from "./figures.ts";
import { FUSION_KEYS, INNER, MUTUAL, SUMS } from "./keys.ts";

const WORDS = new Map(Object.entries({ inner: INNER, sum: SUMS, "target.mutual": MUTUAL }));

/** A field with its formulas worked out, laid over what a CCFULL file has at its place. The library checks the shape. */
function evaluate(field: FileValue, below: unknown): unknown {
  if (field.isList) return field.children.map((item) => evaluate(item, undefined));
  if (!field.isMap) return WORDS.has(field.name) ? field.keyword(WORDS.get(field.name)!) : field.number();
  const base = new Map(typeof below === "object" ? Object.entries(below!) : []);
  return Object.fromEntries([...base, ...field.entries().map(([key, entry]) => [key, evaluate(entry, base.get(key))])]);
}

const isGiven = (root: FileValue, path: InputPath): boolean =>
  path.reduce<FileValue | undefined>((field, key) => field?.optional(String(key)), root) !== undefined;

function report(result: FusionResult): Report {
  const { energies, crossSections, errors, meanSpins, meanSpinErrors, partialCrossSections } = result;
  const { omitted, barrier, channels } = result;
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
    rows: energies.map((energy, k) =>
      rowOf([energy], [crossSections[k], meanSpins[k]], [errors[k], meanSpinErrors[k]]),
    ),
    remarks: ["Energies are in MeV in the centre of mass. Cross sections and their errors are in mb."],
    curves: () => ({ headings: ["energy", "l", "crossSection"], rows: energies.flatMap((_, k) => waves(k)) }),
    figures: () => fusionFigures(result),
  };
}

/** Heavy-ion fusion, from a CCFULL input, from keys, or from keys laid over such an input. */
export const fusion = defineKind<"fusion", FusionResult>({
  name: "fusion",
  keys: { file: text("A CCFULL input, whose data the other keys replace."), ...FUSION_KEYS },
  about: {
    title: "Heavy-ion fusion",
    equation: String.raw`\sigma(E) = \frac{\pi}{k^2} \sum_l (2l + 1) P_l(E)`,
    method:
      "Coupled channels in the isocentrifugal approximation, with incoming waves inside the barrier, solved by finite elements. The errors compare two discretisations.",
  },
  solve(root, { accuracy, readFile }) {
    const file = root.optional("file");
    if (!file && !root.optional("projectile"))
      root.fail(
        'A fusion problem needs "file: ccfull.inp", or the keys projectile, target, potential, energy and matchingRadius.',
      );
    const name = file?.text("the name of a CCFULL input") ?? "";
    const input = file?.within(() => readCcfull(readFile(name, fileLimits.problemBytes), name), "");
    const keys: NestedKeys = { ...input?.keys };
    for (const key of Object.keys(FUSION_KEYS)) {
      const field = root.optional(key);
      if (field) keys[key] = evaluate(field, keys[key]);
    }
    const { energy, inner, sum, ...system } = keys;
    const options = { energy, inner, sum, ...accuracy } as FusionOptions;
    try {
      const result = solveFusion(system as unknown as FusionSystem, options);
      return { ...result, notes: [...(input?.notes ?? []), ...result.notes] };
    } catch (error) {
      if (!(error instanceof InputError) || isGiven(root, error.path)) throw error;
      const place = input?.place(error.path);
      throw place ? moved(error, `${place}: ${error.message}`, ["file"]) : error;
    }
  },
  report,
});
