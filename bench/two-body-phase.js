// The CPU time of one phase shift of Reid's force to 1e-9, in a warm process: on the momentum mesh, or by finite elements.
import { solveTwoBody } from "kantor/fewbody";
import { solveScattering } from "kantor/solver";

const [kinetic, tolerance] = [41.47, 1e-9];
const reid = (x) => (-10.463 * Math.exp(-x) - 1650.6 * Math.exp(-4 * x) + 6484.2 * Math.exp(-7 * x)) / x;
const equation = { stiffness: kinetic, potential: ([r]) => reid(0.7 * r) };
const phase = (energy) =>
  process.argv[2] === "elements"
    ? solveScattering({ r: [0, Infinity] }, equation, { energy, tolerance }).phaseShifts[0]
    : solveTwoBody({ potential: "reid-1s0", kinetic }, { energy, tolerance }).phaseShift;

const energies = Array.from({ length: 20 }, (_, j) => 3 * (j + 1));
energies.forEach(phase);
const start = process.cpuUsage();
const values = energies.map(phase);
const { user, system } = process.cpuUsage(start);
console.log(JSON.stringify({ values, warmSeconds: (user + system) / 1e6 / energies.length }));
