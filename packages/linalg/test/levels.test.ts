import { InputError, LimitError, seededRandom } from "@kantor/base";
import { expect, test } from "vitest";
import { sliceSpectrum } from "../src/eigen/solve.ts";
import type { AnalysedPencil } from "../src/eigen/types.ts";
import type { EigenpairOptions } from "../src/index.ts";
import { applyShifted, cellPencil, gridPencil, ringPencil, spectrumPencil } from "./pencils.ts";
import { largest } from "./support.ts";

const list = (length: number, value: (i: number) => number) => Array.from({ length }, (_, i) => value(i));

/** Checks places, values, error bounds and orthonormality. A bound may be ten times the error allowed. */
function check(pencil: AnalysedPencil, levels: number[], options: EigenpairOptions, relative = 1e-11, absolute = 0) {
  const found = sliceSpectrum(pencil, options);
  const { values, vectors, imaginaryVectors, residuals, first, wanted } = found;
  const exact = levels.toSorted((a, b) => a - b);
  const { count = 0, below, near, guards = 0, ceiling = Infinity } = options;
  values.forEach((value, i) => {
    expect(Math.abs(value - exact[first + i]), `level ${first + i}`).toBeLessThanOrEqual(residuals[i]);
    const allowed = relative * Math.abs(value) + absolute;
    expect(Math.abs(value - exact[first + i]), `level ${first + i}`).toBeLessThanOrEqual(allowed);
    expect(residuals[i], `bound of level ${first + i}`).toBeLessThanOrEqual(10 * allowed);
  });
  const [from, to] = wanted.map((i) => first + i);
  const end = first + values.length;
  expect(to - from).toBe(
    below === undefined ? Math.min(count, exact.length) : exact.filter((value) => value < below).length,
  );
  if (near === undefined) expect(from).toBe(0);
  else {
    const radius = Math.max(near - exact[from], exact[to - 1] - near);
    expect(
      exact.filter((value) => Math.abs(value - near) < radius - 2 * largest(residuals) - 1e-15 * Math.abs(near)).length,
    ).toBeLessThan(count);
    expect(first).toBeLessThanOrEqual(Math.max(0, from - guards));
  }
  expect(end).toBeGreaterThanOrEqual(Math.min(to + guards, exact.filter((value) => value < ceiling).length));
  if (values.length > 0)
    expect([exact[first - 1] === exact[first], exact[end - 1] === exact[end]]).toEqual([false, false]);

  const parts = (i: number) => (imaginaryVectors ? [vectors[i], imaginaryVectors[i]] : [vectors[i]]);
  const dot = (x: Float64Array, y: Float64Array) => x.reduce((sum, value, k) => sum + value * y[k], 0);
  for (let i = 0; i < values.length; i += Math.ceil(values.length / 12)) {
    const mass = parts(i).map((x) => {
      const y = new Float64Array(x.length);
      pencil.applyMass(x, y, 1);
      return y;
    });
    const errors = values.map((_, j) => {
      const [re, im] = parts(j);
      return Math.hypot(
        dot(re, mass[0]) + (im ? dot(im, mass[1]) : 0) - +(i === j),
        im ? dot(re, mass[1]) - dot(im, mass[0]) : 0,
      );
    });
    expect(largest(errors)).toBeLessThan(values.length > 120 ? 1e-9 : 1e-11);
  }
  return found;
}

test.each([[[200]], [[30, 30]], [[9, 9, 9]], [[4, 4, 4, 4]]])(
  "a free box of %j cells, with its zero level and repeated levels",
  (cells) => {
    for (const geometric of [true, false]) {
      const { pencil, levels } = gridPencil(cells, geometric);
      const { values, vectors } = check(pencil, levels, { count: 9, guards: 2 }, 1e-11, 1e-12);
      values.forEach((value, i) => expect(largest(applyShifted(pencil, value, vectors[i]))).toBeLessThan(1e-9));
      check(pencil, levels, { below: levels[20] + 1e-5 }, 1e-11, 1e-12);
      check(pencil, levels, { near: levels[100], count: 5, guards: 1 });
    }
  },
);

test.each([0.3, Math.PI / 150])("a ring with the phase %f on each bond", (phase) => {
  const { pencil, levels } = ringPencil(150, phase);
  const { values, vectors, imaginaryVectors } = check(pencil, levels, { count: 11 }, 1e-11, 1e-13);
  values.forEach((value, i) =>
    expect(largest(applyShifted(pencil, value, vectors[i], imaginaryVectors![i]))).toBeLessThan(1e-10),
  );
  check(pencil, levels, { near: 2, count: 60 });
});

test("good estimates need one factorisation", () => {
  const { pencil, levels } = gridPencil([40, 31]);
  check(
    pencil,
    levels,
    { count: 10, guards: 2, estimates: levels.slice(0, 12).map((value) => 1.001 * value) },
    1e-11,
    1e-12,
  );
  expect(pencil.shifts).toHaveLength(1);
});

test("a count that ends inside a level of multiplicity 50 returns all copies", () => {
  const levels = list(600, (i) => 1 + Math.floor((i + 49) / 50) ** 2);
  expect(check(spectrumPencil(levels), levels, { count: 3 })).toMatchObject({ values: { length: 51 }, wanted: [0, 3] });
});

test("a thousand levels", () => {
  const { pencil, levels } = gridPencil([2500]);
  check(pencil, levels, { count: 1000 }, 1e-11, 1e-12);
});

test.each([{}, { floor: -1e30 }, { ceiling: 0 }])(
  "hydrogen on cells graded over 36 decades, with hints %j",
  (hints) => {
    // Linear elements with lumped mass, whose levels a Sturm sequence counts independently.
    const nodes = [0, ...list(600, (i) => 1e-30 * 1.15 ** i)];
    const n = nodes.length - 2;
    const cell = (c: number) => {
      const h = nodes[c + 1] - nodes[c];
      const [left, right] = [c, c + 1].map((i) => 1 / h - h / nodes[i]);
      if (c === 0 || c === n) return { stiffness: Float64Array.of(c ? left : right), mass: Float64Array.of(h) };
      return { stiffness: Float64Array.of(left, -1 / h, -1 / h, right), mass: Float64Array.of(h, 0, 0, h) };
    };
    const countBelow = (shift: number) => {
      let pivot = Infinity;
      let count = 0;
      for (let i = 1; i <= n; i++) {
        const [g, h] = [nodes[i] - nodes[i - 1], nodes[i + 1] - nodes[i]];
        pivot = 1 / g + 1 / h - (g + h) * (1 / nodes[i] + shift) - 1 / g / g / pivot;
        count += Number(pivot < 0);
      }
      return count;
    };
    const pencil = cellPencil(
      n,
      list(n + 1, (c) => c).map((c) => [c - 1, c].filter((i) => i >= 0 && i < n)),
      cell,
    );
    for (const request of [{ count: 12 }, { below: 0 }, { near: -1e-4, count: 4 }]) {
      const { values, first } = sliceSpectrum(pencil, { ...request, guards: 1, ...hints });
      expect(values.length).toBeGreaterThanOrEqual(request.count ?? countBelow(0));
      values.forEach((value, i) =>
        expect([-1, 1].map((side) => countBelow(value + side * 1e-11 * Math.abs(value)))).toEqual([
          first + i,
          first + i + 1,
        ]),
      );
    }
  },
);

const continuum = list(300, (i) => 1e-16 * 1.2 ** i);

test.each([{}, { ceiling: 0 }, { floor: -1e30 }, { ceiling: 0, floor: -1, scale: 1 }])(
  "levels that crowd under a continuum, with hints %j",
  (hints) => {
    const hydrogen = [...list(40, (i) => -0.5 / (i + 1) ** 2), ...continuum];
    const weak = [-3, -1, -1e-12, ...continuum];
    check(spectrumPencil(hydrogen, 0, false), hydrogen, { count: 25, guards: 2, ...hints });
    check(spectrumPencil(hydrogen, 0, false), hydrogen, { below: 0, ...hints });
    const { values } = check(spectrumPencil(weak, 0, false), weak, { count: 3, guards: 2, ...hints });
    expect(values).toHaveLength("ceiling" in hints ? 3 : 5);
  },
);

test("pairs split by ever less, as in a double well", () => {
  const levels = list(200, (i) => 1 + (i >> 1) + (i % 2) * 10 ** Math.min(-1, (i >> 1) - 16));
  for (const count of [1, 7, 13, 24]) check(spectrumPencil(levels), levels, { count });
});

test("shifts that equal a level", () => {
  const levels = list(100, (i) => i >> 1);
  for (const mix of [false, true]) {
    for (const options of [
      { near: 7, count: 5 },
      { below: 7 },
      { count: 4, floor: 0 },
      { below: 0, guards: 1 },
      { near: 7 + 1e-14, count: 9 },
      { below: 7 - 1e-15, guards: 1 },
    ]) {
      check(spectrumPencil(levels, 0, mix), levels, options, 1e-11, 1e-11);
    }
  }
});

test("tiny matrices and empty answers", () => {
  for (const levels of [[], [0], [2], [0, 0, 0], [-1, 1], [5, 5, 5, 5, 6]]) {
    for (const options of [
      { count: 1 },
      { count: 9, guards: 2 },
      { below: -2 },
      { below: 5.5, guards: 1 },
      { near: 1, count: 2 },
    ]) {
      if (levels.length > 0) check(spectrumPencil(levels), levels, options, 1e-11, 1e-11);
      else expect(sliceSpectrum(spectrumPencil(levels), options).values).toEqual([]);
    }
  }
});

test("random spectra, scales, requests and misleading hints", () => {
  for (let seed = 1; seed <= 300; seed++) {
    const random = seededRandom(seed);
    const pick = <T>(...choices: T[]) => choices[Math.floor(random() * choices.length)];
    const unit = pick(1, 1e-20, 1e20);
    const offset = pick(0, 0, -30.5, 1e4);
    const power = pick(0.5, 1, 2, 4);
    const copies = pick(1, 1, 2, 3, 7);
    const levels = list(
      pick(5, 40, 90, 300),
      (i) => unit * (offset + (Math.floor(i / copies) + pick(1, 1, 1, 1.37)) ** power),
    );
    const count = pick(1, 2, 10, 30, 70);
    const place = pick(...levels) + unit * (random() - 0.5);
    const options: EigenpairOptions = {
      ...pick<EigenpairOptions>({ count }, { count, near: place }, { below: place }),
      guards: pick(0, 1, 3),
      estimates: pick(
        undefined,
        levels.slice(0, count),
        list(5, () => unit * 1e3 * (random() - 0.5)),
        [1, NaN],
      ),
      floor: pick(undefined, levels[0] - unit, place, -1e9 * unit),
      scale: pick(undefined, unit, 1e6 * unit, 1e-6 * unit),
      tolerance: pick(undefined, 1e-8),
    };
    try {
      check(spectrumPencil(levels, pick(0, 15)), levels, options, options.tolerance ?? 1e-11, 1e-11 * unit);
    } catch (error) {
      throw new Error(`Seed ${seed}, ${JSON.stringify(options)}`, { cause: error });
    }
  }
});

test("bad requests are refused", () => {
  const pencil = spectrumPencil(list(6000, (i) => i));
  expect(() => sliceSpectrum(pencil, { below: 1e4 })).toThrow(LimitError);
  for (const options of [{}, { count: 1.5 }, { count: 1, below: 2 }, { near: NaN, count: 1 }])
    expect(() => sliceSpectrum(pencil, options)).toThrow(InputError);
  const negative: AnalysedPencil = { ...pencil, applyMass: (x, y) => x.forEach((value, i) => (y[i] = -value)) };
  expect(() => sliceSpectrum(negative, { count: 1 })).toThrow(/positive definite/);
});
