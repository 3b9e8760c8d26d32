// The pulse of Gusev et al. (2007) to T = 10, on one mesh with four steps, each half the one before. With E(i) the
// distance of state i from the last, the Runge ratio log2 |E(1) - E(2)| / |E(2) - E(3)| tends to the order.
import { lagrange } from "kantor/element";
import { interval } from "kantor/mesh";
import { functionSpace, solveEvolution } from "kantor/solver";

const space = functionSpace(interval("-100 (40) -10 (24) 10 (40) 100"), lagrange({ degree: 14 }));
const atom = {
  stiffness: 1 / 2,
  potential: ([x]) => -1 / Math.cosh(x) ** 2,
  drives: [{ strength: (t) => (t < 2 ? Math.sin((Math.PI * t) / 2) ** 2 : 0), potential: ([x]) => x }],
};
const options = { initial: ([x]) => Math.SQRT1_2 / Math.cosh(x), time: [0, 10], switches: [2], samples: 2 };

const squared = (a, b) => a.integrate(({ point, value }) => (value[0] - b.at(point)) ** 2);
const distance = (a, b) => Math.sqrt(squared(a, b) + squared(a.imaginary, b.imaginary));

for (const [order, longest] of [
  [2, 0.04],
  [4, 0.05],
  [6, 0.1],
]) {
  const runs = [1, 2, 4, 8].map((n) => solveEvolution(space, atom, { ...options, order, step: longest / n }));
  const [e1, e2, e3] = runs.map(({ state }) => distance(state, runs[3].state));
  const ratio = Math.log2(Math.abs((e1 - e2) / (e2 - e3)));
  const drift = Math.abs(runs[3].norm - 1).toExponential(0);
  console.log(`order ${order}: Runge ratio ${ratio.toFixed(2)}, E(3) = ${e3.toExponential(1)}, norm - 1 = ${drift}`);
}
