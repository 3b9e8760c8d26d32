// The pulse of Gusev et al. (2007) to 1e-9, at the order given. Prints the survival, <x> and the CPU time once warm.
import { solveEvolution } from "kantor/solver";

const atom = {
  stiffness: 1 / 2,
  potential: ([x]) => -1 / Math.cosh(x) ** 2,
  drives: [{ strength: (t) => Math.sin((Math.PI * t) / 2) ** 2, potential: ([x]) => x }],
};
const pulse = { initial: ([x]) => Math.SQRT1_2 / Math.cosh(x), time: [0, 2], observe: { x: ([x]) => x }, samples: 2 };
const solve = (order) => solveEvolution({ x: [-60, 60] }, atom, { ...pulse, order, tolerance: 1e-9 });
for (let run = 0; run < 3; run++) solve(6);
const start = process.cpuUsage();
const { converged, reason, survival, observed } = solve(Number(process.argv[2]));
const { user, system } = process.cpuUsage(start);
if (!converged) throw new Error(reason);
console.log(JSON.stringify({ values: [survival, observed.x], warmSeconds: (user + system) / 1e6 }));
