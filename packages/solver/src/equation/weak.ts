import { brief, InputError, seededRandom, type InputPath } from "@kantor/base";
import { jetOrders, LOAD, secondJet, type Integrand, type MappedRule, type Term } from "@kantor/fem";
import type { BilinearForm, Jet, LinearForm } from "../types.ts";

/** What a user's integrand is read against. */
export interface WeakSetting {
  readonly dimension: number;
  readonly channels: number;
  /** The element has continuous first derivatives. */
  readonly smooth: boolean;
  readonly symmetric: boolean;
}

/** The function whose derivative `jet` in channel c is `entries[jet * channels + c]`. */
function toJet(entries: readonly number[], { dimension, channels, smooth }: WeakSetting, path: InputPath): Jet {
  const axes = Array.from({ length: dimension }, (_, a) => a);
  const channel: Jet[] = [];
  for (let c = 0; c < channels; c++) {
    const hessian = axes.map((a) => axes.map((b) => entries[secondJet(dimension, a, b) * channels + c]));
    channel.push({
      value: entries[c],
      gradient: axes.map((a) => entries[(a + 1) * channels + c]),
      channel,
      get hessian() {
        if (smooth) return hessian;
        const mend = "Use Argyris or Bell triangles, or Hermite elements on intervals or cubes.";
        throw new InputError(
          `A form with second derivatives needs an element with a continuous gradient. ${mend}`,
          path,
        );
      },
    });
  }
  return channel[0];
}

/** Reads the coefficients of an integrand at each point by calling it with unit functions. */
function probe(integrand: BilinearForm, linear: boolean, setting: WeakSetting, path: InputPath): Integrand {
  if (typeof integrand !== "function") throw new InputError(`${path.slice(1).join(".")} must be a function.`, path);
  const { dimension, channels, smooth, symmetric } = setting;
  const jets = smooth ? jetOrders(dimension).length : dimension + 1;
  const n = jets * channels;
  const random = seededRandom(1);
  const [left, right] = [0, 1].map(() => Array.from({ length: n }, () => random() - 1.5 * Math.round(random()) + 0.25));
  const [anyTest, anyTrial] = [left, right].map((entries) => toJet(entries, setting, path));
  const units = left.map((_, i) =>
    toJet(
      left.map((_, j) => Number(i === j)),
      setting,
      path,
    ),
  );
  const size = linear ? channels : channels * channels;
  const matrix = new Float64Array(n * n);

  return (mapped: MappedRule): Term[] => {
    const terms = new Map<number, Term>();
    const place = { point: new Array<number>(dimension), normal: new Array<number>(mapped.normals ? dimension : 0) };
    const refuse = (fault: string): InputError =>
      new InputError(`The ${linear ? "load" : "form"} ${fault} at (${place.point.map(brief).join(", ")}).`, path);
    for (let q = 0; q < mapped.count; q++) {
      for (let a = 0; a < dimension; a++) {
        place.point[a] = mapped.points[q * dimension + a];
        if (mapped.normals) place.normal[a] = mapped.normals[q * dimension + a];
      }
      matrix.fill(0);
      let sum = 0;
      let magnitude = 0;
      for (let i = 0; i < n; i++) {
        const row = integrand(anyTrial, units[i], place);
        for (let j = 0; row !== 0 && j < (linear ? 1 : n); j++) {
          const value = (matrix[i * n + j] = linear ? row : integrand(units[j], units[i], place));
          if (!Number.isFinite(value)) throw refuse(`gives ${String(value)}`);
          if (value === 0) continue;
          sum += value * left[i] * (linear ? 1 : right[j]);
          magnitude += Math.abs(value);
          const test = Math.floor(i / channels);
          const trial = linear ? LOAD : Math.floor(j / channels);
          const key = test * jets + Math.max(trial, 0);
          if (!terms.has(key))
            terms.set(key, { test, trial, imaginary: false, size, values: new Float64Array(mapped.count * size) });
          terms.get(key)!.values[q * size + (linear ? i % channels : (i % channels) * channels + (j % channels))] =
            value;
        }
      }
      if (!(Math.abs(integrand(anyTrial, anyTest, place) - sum) <= 1e-9 * magnitude)) {
        throw refuse(linear ? "is not linear in v" : "is not linear in each of u and v");
      }
      if (symmetric && !linear && !(Math.abs(integrand(anyTest, anyTrial, place) - sum) <= 1e-11 * magnitude)) {
        throw refuse("is not symmetric in u and v, as levels need,");
      }
    }
    return [...terms.values()];
  };
}

export const bilinearTerms = (form: BilinearForm, setting: WeakSetting, path: InputPath): Integrand =>
  probe(form, false, setting, path);

export function linearTerms(load: LinearForm, setting: WeakSetting, path: InputPath): Integrand {
  return probe(typeof load === "function" ? (_, v, place) => load(v, place) : load, true, setting, path);
}
