// The rate of the sparse factorisation as a share of the dense kernel's, on grids of cubes with the unknowns of the
// other cases. It reads the sources, as the count of operations is not public: node --import tsx factorization.js
import { multiply } from "@kantor/linalg";
import { analyse } from "../packages/linalg/src/factor/analyse.ts";
import { factorize } from "../packages/linalg/src/factor/factorize.ts";

/** The least CPU seconds of three runs. */
function seconds(job) {
  const once = () => {
    const start = process.cpuUsage();
    job();
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1e6;
  };
  return Math.min(once(), once(), once());
}

const digits = (number, base, length) => Array.from({ length }, (_, a) => Math.floor(number / base ** a) % base);

function grid(dimension, cells, degree) {
  const [count, order, side] = [cells ** dimension, (degree + 1) ** dimension, cells * degree + 1];
  const place = (k) => {
    const corner = digits(Math.floor(k / order), cells, dimension);
    return digits(k % order, degree + 1, dimension).reduce(
      (sum, i, a) => sum + (corner[a] * degree + i) * side ** a,
      0,
    );
  };
  const pattern = {
    size: side ** dimension,
    starts: Int32Array.from({ length: count + 1 }, (_, cell) => cell * order),
    indices: Int32Array.from({ length: count * order }, (_, k) => place(k)),
    centres: Float64Array.from(Array.from({ length: count }, (_, cell) => digits(cell, cells, dimension)).flat()),
  };
  const clique = Float64Array.from({ length: order * order }, (_, k) => (k % (order + 1) === 0 ? order : -1));
  return [analyse(pattern), { symmetry: "symmetric", complex: false, fill: (_, real) => real.set(clique) }];
}

const n = 176;
const [a, b, c] = [1, 2, 0].map((value) => new Float64Array(n * n).fill(value));
const kernel = (400 * n ** 3) / 1e9 / seconds(() => Array.from({ length: 200 }, () => multiply(n, n, n, a, b, c)));
console.log(`dense kernel: ${kernel.toFixed(1)} GFLOP/s`);
for (const [name, ...sizes] of [
  ["square", 2, 128, 4],
  ["cube", 3, 14, 3],
  ["line of 400 cliques of 450", 1, 400, 449],
]) {
  const [analysis, values] = grid(...sizes);
  const rate = analysis.operations / 1e9 / seconds(() => factorize(analysis, values, { keep: false }));
  const work = `${(analysis.operations / 1e9).toFixed(1)} GFLOP at ${rate.toFixed(1)} GFLOP/s`;
  console.log(`factorisation, ${name}: ${work}, ${Math.round((100 * rate) / kernel)}% of the kernel's rate`);
}
