// Prints the values of one problem in vector variables, for run.js.
import { solveAmplitude, solveDeuteron, solveNucleonNucleon } from "kantor/fewbody";

const kinetic = 197.327053 / (2 * 2.379);
const forward = (options) =>
  solveAmplitude({ potential: "mt-iii", kinetic }, { energy: kinetic * 2.69 ** 2, cosines: [1, 0, -1], ...options })
    .amplitudes[0];

const problems = {
  amplitude: () => forward({ tolerance: 1e-6 }),
  packet: () => forward({ method: "packet", tolerance: 1e-3 }),
  "neutron-proton": () => solveNucleonNucleon({ force: "av18" }, { energy: 50, angles: [30, 90, 150] }).crossSections,
  deuteron: () => [solveDeuteron({ force: "av18", kinetic: 41.4710806 }).energy],
};

console.log(JSON.stringify({ values: problems[process.argv[2]]() }));
