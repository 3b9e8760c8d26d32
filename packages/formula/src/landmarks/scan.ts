/** A function with samples between which it is taken to be monotone. */
export interface Profile {
  readonly at: (x: number) => number;
  readonly places: readonly number[];
  readonly values: readonly number[];
  readonly extrema: number[];
}

const EVEN = 2048;
/** Half the width that is sampled evenly where a range is infinite. */
const NEAR = 128;

/** Even steps, steps that grow geometrically away from 0, the ends and known features, and a few between each two features. */
export function samplePlaces(from: number, to: number, features: readonly number[]): number[] {
  const middle = Math.min(Math.max(0, from), to);
  const [left, right] = [from > -Infinity ? from : middle - NEAR, to < Infinity ? to : middle + NEAR];
  const anchors = [...new Set([middle, ...features, ...[from, to].filter(Number.isFinite)])];
  const places = [...anchors];
  for (let k = 1; k < EVEN; k++) places.push(left + (right - left) * (k / EVEN));
  for (let power = -300; power <= 300; power += Math.abs(power) < 24 ? 1 / 16 : 2)
    places.push(-(10 ** power), 10 ** power);
  const ratio = anchors.length > 64 ? 4096 : anchors.length > 8 ? 8 : 2;
  for (const x of anchors) {
    for (let step = Math.abs(x); step > 1e-15 * Math.abs(x); step /= ratio) places.push(x - step, x + step);
  }
  anchors.sort((a, b) => a - b);
  for (let k = 1; k < anchors.length; k++) {
    for (let part = 1; part < 8; part++) places.push(anchors[k - 1] + (anchors[k] - anchors[k - 1]) * (part / 8));
  }
  const sorted = Float64Array.from(places.filter((x) => x >= from && x <= to && Number.isFinite(x))).sort();
  return Array.from(sorted).filter((x, k) => x !== sorted[k - 1]);
}

/** Of brackets in ascending order, those nearest to 0. */
const nearest = <T extends readonly number[]>(brackets: T[], most: number): T[] =>
  brackets.sort((a, b) => Math.abs(a[0]) - Math.abs(b[0])).slice(0, most);

/** Golden-section search for the highest point of sign * f, given a < b < c with b the highest of the three. */
function summit(f: (x: number) => number, [a, b, c, sign]: readonly number[]): number {
  let best = sign * f(b);
  for (let step = 0; step < 120; step++) {
    const x = b + 0.381966 * (c - b > b - a ? c - b : a - b);
    if (x === b) break;
    const value = sign * f(x);
    if (value > best) [a, b, c, best] = x > b ? [b, x, c, value] : [a, x, b, value];
    else if (x > b) c = x;
    else a = x;
  }
  return b;
}

/** Samples a function, finds its turning points, and adds them to the samples. */
export function withExtrema(at: (x: number) => number, samples: readonly number[], most: number): Profile {
  const sampled = samples.map(at);
  const brackets: number[][] = [];
  // `best` is the extreme sample of the present rise or fall, which ends when a sample retreats from it by more than round-off.
  for (let k = 1, best = 0, before = 0, sign = 0; k < samples.length; k++) {
    const change = sampled[k] - sampled[best];
    const isReal = Math.abs(change) > 1e-13 * Math.min(Math.abs(sampled[k]), Math.abs(sampled[best]));
    if (Number.isNaN(change)) [best, sign] = [k, 0];
    else if (sign * change > 0) [before, best] = [k - 1, k];
    else if (isReal) {
      if (sign !== 0) brackets.push([samples[before], samples[best], samples[k], sign]);
      [before, best, sign] = [k - 1, k, Math.sign(change)];
    }
  }
  const extrema = nearest(brackets, most).map((bracket) => summit(at, bracket));
  const places = Array.from(Float64Array.from([...samples, ...extrema]).sort());
  return { at, places, values: places.map(at), extrema };
}

/** Where a function crosses a level, to neighbouring floating-point numbers. */
export function crossings({ at, places, values }: Profile, level: number, most: number): number[] {
  const brackets: number[][] = [];
  for (let k = 1; k < places.length; k++) {
    const [before, after] = [Math.sign(values[k - 1] - level), Math.sign(values[k] - level)];
    // A value that reaches 0 only by underflow is not a crossing.
    const isUnderflow = level === 0 && before * after === 0 && Math.abs(values[k - 1] + values[k]) < 1e-280;
    if (Math.abs(before - after) > 0 && !isUnderflow)
      brackets.push(after === 0 ? [places[k], places[k - 1]] : [places[k - 1], places[k]]);
  }
  return nearest(brackets, most).map(([a, b]) => {
    const side = Math.sign(at(a) - level);
    for (let step = 0, x = a / 2 + b / 2; step < 200 && x !== a && x !== b; step++, x = a / 2 + b / 2) {
      if (Math.sign(at(x) - level) === side) a = x;
      else b = x;
    }
    return Math.abs(at(a) - level) <= Math.abs(at(b) - level) ? a : b;
  });
}
