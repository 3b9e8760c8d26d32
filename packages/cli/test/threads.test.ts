import { createHash } from "node:crypto";
import { multiply, withThreads } from "@kantor/linalg";
import { afterAll, describe, expect, test } from "vitest";
import { sliceSpectra } from "../../linalg/src/eigen/batch.ts";
import { sliceSpectrum } from "../../linalg/src/eigen/solve.ts";
import { analyse } from "../../linalg/src/factor/analyse.ts";
import { factorize } from "../../linalg/src/factor/factorize.ts";
import { kinds, largest, patternOf, randomArray, unknownsOf } from "../../linalg/test/support.ts";
import { nodeThreads, startThreads } from "../src/threads/executor.ts";

const pause = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
const started = [];
afterAll(() => Promise.all(started.map((threads) => threads.close())));

/** An executor that notes its tasks, and lets none begin before all workers have come. */
function punctual(threads, script = "worker.js") {
  const own = startThreads(threads, new URL(script, import.meta.url));
  started.push(own);
  const tasks = [];
  function broadcast(call) {
    tasks.push(call.task);
    own.broadcast(call);
    while (Atomics.load(call.control, 2) < threads - 1 && !own.failure()) pause(1);
  }
  return { ...own, broadcast, tasks };
}
const three = punctual(3);

/** Squares of (degree + 1)² nodes. */
function grid(cells, degree) {
  const side = cells * degree + 1;
  const squares = Array.from({ length: cells * cells }, (_, c) => [c % cells, Math.floor(c / cells)]);
  const nodes = Array.from(
    { length: (degree + 1) ** 2 },
    (_, k) => (k % (degree + 1)) + side * Math.floor(k / (degree + 1)),
  );
  const cliques = squares.map(([x, y]) => nodes.map((node) => node + degree * (x + side * y)));
  return patternOf(side * side, cliques, squares.flat());
}

/** Indefinite cliques, with `diagonal` added to their diagonals. */
function indefinite(kind, diagonal) {
  const noise = randomArray(40_000, 5);
  function fill(c, real, imaginary) {
    const n = Math.sqrt(real.length);
    [real, imaginary].forEach((part, p) => {
      const mirror = kind.symmetry === "general" ? 0 : p === 1 && kind.symmetry === "hermitian" ? -1 : 1;
      for (let i = 0, at = (37 * c + 5000 * p) % 10_000; part && i < n; i++) {
        for (let j = 0; j < n; j++) part[i * n + j] = noise[at + i * n + j] + mirror * noise[at + j * n + i];
        if (p === 0) part[i * n + i] += diagonal * Math.sign(noise[i]);
      }
    });
  }
  return { ...kind, fill };
}

const bits = (array) => createHash("md5").update(array).digest("hex");

function solved(analysis, values) {
  const factor = factorize(analysis, values);
  const [x, wide] = [1, 7].map((width) => {
    const x = randomArray(2 * analysis.size * width, 1);
    factor.solve(x, width, values.complex ? x.subarray(analysis.size * width) : undefined);
    return x;
  });
  return { x, summary: [factor.negative, factor.singular, ...[factor.weights, x, wide].map(bits)] };
}

/** max |A x − b| / max |x| for one right-hand side, from the cliques themselves. */
function residual(pattern, values, x) {
  const { size } = pattern;
  const rest = randomArray(2 * size, 1).subarray(0, values.complex ? 2 * size : size);
  for (let c = 0; c + 1 < pattern.starts.length; c++) {
    const unknowns = unknownsOf(pattern, c);
    const n = unknowns.length;
    const [re, im] = [new Float64Array(n * n), new Float64Array(n * n)];
    values.fill(c, re, values.complex ? im : undefined);
    for (let k = 0; k < n * n; k++) {
      const [i, j] = [unknowns[Math.floor(k / n)], unknowns[k % n]];
      rest[i] -= re[k] * x[j] - im[k] * x[size + j];
      if (values.complex) rest[size + i] -= re[k] * x[size + j] + im[k] * x[j];
    }
  }
  return largest(rest) / largest(x);
}

const pattern = grid(24, 6);
const analysis = analyse(pattern);
const plain = indefinite(kinds[0], 3);
/** Brings an executor past the work for which it starts no worker. */
function warm(executor) {
  withThreads(executor, () => {
    while (executor.tasks.length === 0) factorize(analysis, plain, { keep: false });
  });
  executor.tasks.length = 0;
}

describe("three threads give the bits of one", () => {
  test.each(kinds)("$symmetry, complex: $complex", (kind) => {
    warm(three);
    const values = indefinite(kind, 3);
    const alone = solved(analysis, values);
    // A backward error: round-off times the growth that the pivoting allows.
    expect(residual(pattern, values, alone.x)).toBeLessThan(1e-10);
    expect(withThreads(three, () => solved(analysis, values)).summary).toEqual(alone.summary);
    expect(three.tasks).toContain("eliminate");
    expect(three.tasks).toContain("substitute");
  });

  test("when delayed pivots outgrow the room of the threads", () => {
    // The inner nodes of a square meet only its rim, so most of them find no pivot there.
    const isInner = (i) => [i % 7, Math.floor(i / 7)].every((a) => a > 0 && a < 6);
    const small = analyse(grid(20, 6));
    function fill(c, real) {
      plain.fill(c, real, undefined);
      for (let k = 0; k < real.length; k++)
        if (isInner(k % 49) && isInner(Math.floor(k / 49))) real[k] *= c % 4 ? 1 : 1e-6;
    }
    const values = { ...plain, fill };
    warm(three);
    expect(withThreads(three, () => solved(small, values)).summary).toEqual(solved(small, values).summary);
  });

  // The cliques are the Laplacians of complete graphs, plus a multiple of the mass.
  const graph = (size) => (shift) => ({
    symmetry: "symmetric",
    complex: false,
    fill: (_, real) => real.fill(-1).forEach((_, k) => k % (size + 1) === 0 && (real[k] = size - 1 - shift)),
  });

  test("when each clique is a large product", () => {
    const cells = analyse(grid(6, 14));
    const table = randomArray(400 * 225, 3);
    const fill = (c, real) => multiply(225, 225, 300, table.subarray(c), table.subarray(c), real, { transposeA: true });
    const run = () => solved(cells, { symmetry: "symmetric", complex: false, fill });
    warm(three);
    expect(withThreads(three, run)).toEqual(run());
    expect(three.tasks).toContain("eliminate");
  });

  test("for levels", () => {
    const weights = new Float64Array(pattern.size);
    for (const unknown of pattern.indices) weights[unknown]++;
    const applyMass = (x, y, width) => y.forEach((_, k) => (y[k] = weights[Math.floor(k / width)] * x[k]));
    const find = () =>
      sliceSpectrum({ analysis, complex: false, shifted: graph(49), applyMass }, { count: 24, floor: -0.01 });
    warm(three);
    const [alone, together] = [find(), withThreads(three, find)];
    expect(Math.abs(alone.values[0])).toBeLessThan(1e-12);
    expect([together.values, together.vectors.map(bits)]).toEqual([alone.values, alone.vectors.map(bits)]);
    expect(three.tasks).toContain("bands");
  });

  const small = analyse(grid(5, 6));
  function each(bad = []) {
    const found = [];
    sliceSpectra(small, {
      length: 12,
      count: 4,
      estimates: () => undefined,
      write(k, stiffness, mass) {
        for (let at = 0; at < mass.length; at += 49 * 49) graph(49)(-k).fill(0, stiffness.subarray(at, at + 49 * 49));
        mass.forEach((_, at) => (mass[at] = Number((at % (49 * 49)) % 50 === 0)));
        if (bad.includes(k)) stiffness[0] = NaN;
      },
      take: (k, { values, vectors }) => (found[k] = [values, vectors.map(bits)]),
      around(k, step) {
        try {
          step();
        } catch (error) {
          throw new Error(`At ${k}: ${error.message}`, { cause: error });
        }
      },
    });
    return found;
  }

  test("for the levels of many pencils, and for the first fault among them", () => {
    warm(three);
    const alone = each();
    // The constant vector has the level k.
    alone.forEach(([values], k) => expect(values[0]).toBeCloseTo(k, 11));
    expect(withThreads(three, each)).toEqual(alone);
    expect(three.tasks).toContain("pencils");
    expect(() => withThreads(three, () => each([5, 6]))).toThrow(/^At 5: .*not a finite number/);
  });
});

test("the first fault of a matrix is named, and a caller's error passes through", () => {
  warm(three);
  const spoilt = (fault) => ({ ...plain, fill: (c, real) => (c % 100 === 99 ? fault(real) : plain.fill(c, real)) });
  const faults = [(real) => real.fill(NaN), () => JSON.parse("{")].map(spoilt);
  for (const values of faults) {
    const message = (executor) => {
      try {
        withThreads(executor, () => factorize(analysis, values));
      } catch (error) {
        return String(error);
      }
    };
    expect(message(undefined)).toMatch(/Error/);
    expect(message(three)).toBe(message(undefined));
  }
});

test("a worker that dies gives an error, and then one thread goes on", () => {
  const dying = punctual(2, "dying-worker.js");
  const slow = { ...plain, fill: (c, real) => (pause(dying.tasks.length && 1), plain.fill(c, real)) };
  const run = () => withThreads(dying, () => factorize(analysis, slow).negative);
  expect(() => Array.from({ length: 20 }, run)).toThrow(/worker thread failed: it exited with status 9/);
  expect(run()).toBe(factorize(analysis, plain).negative);
});

test("small problems, and those with no memory to spare, call no worker", () => {
  const unused = { threads: 8, broadcast: () => expect.unreachable(), failure: () => undefined };
  const small = analyse(grid(6, 6));
  for (let k = 0; k < 100; k++) withThreads(unused, () => solved(small, plain));
  for (let k = 0; k < 6; k++) withThreads(unused, () => solved({ ...analysis, spare: 0 }, plain));
});

test("wrong arguments are named", () => {
  expect(() => nodeThreads(0)).toThrow(/number of threads must be a whole number of at least 1/);
  expect(() => withThreads(4 as never, () => 0)).toThrow(/must be an executor/);
});
