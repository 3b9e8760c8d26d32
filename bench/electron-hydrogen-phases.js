// Singlet S-wave phase shifts of e + H, from 0 to pi: at k = 0.8, or at COUNT momenta up to it, in one call or `separate` ones.
// Usage: node electron-hydrogen-phases.js COUNT [separate]
import { solveElectronHydrogen } from "kantor/fewbody";

const count = Number(process.argv[2]);
const momenta = Array.from({ length: count }, (_, j) => (0.8 * (j + 1)) / count);
const calls = process.argv[3] === "separate" ? momenta : [momenta];
const results = calls.flatMap((momentum) => solveElectronHydrogen({ spin: 0 }, { momentum }));
console.log(JSON.stringify({ values: results.map(({ phaseShift }) => (phaseShift + Math.PI) % Math.PI) }));
process.exitCode = results.every(({ converged }) => converged) ? 0 : 3;
