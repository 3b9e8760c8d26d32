import { kantor } from "../commands.js";

const bosons = kantor("../examples/bosons/four-volkov.yaml");
const point = (energy, spin) => [
  process.execPath,
  "--input-type=module",
  "--eval",
  `import { solveNeutronDeuteron } from "kantor/fewbody";
   const { phaseShift, inelasticity } = solveNeutronDeuteron({ spin: ${spin} }, { energy: ${energy}, tolerance: 2e-4 });
   console.log(JSON.stringify({ values: [phaseShift, inelasticity] }));`,
];

export default {
  "four-bosons": { own: bosons, known: [-30.44517], agreement: 1e-6 },
  "nd-quartet": { own: point(14.1, 3 / 2), known: [1.20344, 0.9782], agreement: 2e-4 },
  "nd-doublet": { own: point(42, 1 / 2), known: [0.72157, 0.50217], agreement: 2e-4 },
};
