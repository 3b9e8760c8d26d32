import { node } from "../commands.js";

// The known values are from an independent solution in momentum space.
const program = `import { readFileSync } from "node:fs";
  import { solveProblem } from "kantor/problem";
  const { crossSections } = solveProblem(readFileSync("../examples/optical/neutron-carbon.yaml")).levels[0];
  console.log(JSON.stringify({ values: [crossSections[0], crossSections[2]] }));`;

export default {
  optical: { own: node("--input-type=module", "--eval", program), known: [370.404, 17.7121], agreement: 5e-6 },
};
