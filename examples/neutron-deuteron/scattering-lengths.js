// The neutron-deuteron scattering lengths of the Malfliet-Tjon I-III force, from the phase shift at a very low energy.
// Known answer: 0.70 fm in the doublet and 6.44 fm in the quartet.
// Try a singlet force that is 1% weaker: the doublet length is very sensitive to it.
import { solveNeutronDeuteron } from "kantor/fewbody";

const energy = 1e-6;
// The wave number of the neutron in the centre-of-mass frame.
const momentum = Math.sqrt(((8 / 9) * energy) / 41.47);
const singlet = (r) => (1438.72 * Math.exp(-3.11 * r) - 513.968 * Math.exp(-1.55 * r)) / r;

for (const spin of [1 / 2, 3 / 2]) {
  const { phaseShift, error } = solveNeutronDeuteron({ spin, singlet }, { energy });
  console.log(`spin ${spin}: ${(-phaseShift / momentum).toFixed(3)} ± ${(error / momentum).toExponential(0)} fm`);
}
