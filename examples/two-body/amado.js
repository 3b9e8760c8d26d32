// Neutron-deuteron scattering below breakup in Amado's separable model, by iteration with subtractions
// (Tomio and Adhikari 1981). The neutron meets a pair that is a deuteron (channel 0) or a spin singlet (channel 1).
// Known answers, as the scattering length in fm and the phases at 2.45 and 3.27 MeV:
//   quartet 6.318114, 2.002926, 1.887393; doublet -1.035985, 2.839399, 2.766954.
// Variation: pass { subtractions: 1 }, and see from the notes how many more iterations the series takes.
import { gaussLegendre } from "kantor/element";
import { solveBySubtraction } from "kantor/fewbody";

const KINETIC = 41.47;
// Yamaguchi's form factors 1 / (p² + β²). Each pair has its pole at the momentum iα.
const beta = [1.406, 1.177];
const alpha = [Math.sqrt(2.226 / KINETIC), beta[1] * ((1 + 2 / (23.78 * beta[1])) ** -0.5 - 1)];
const recoupling = {
  quartet: [[-1 / 2]],
  doublet: [
    [1 / 4, -3 / 4],
    [-3 / 4, 1 / 4],
  ],
};
const { points, weights } = gaussLegendre(32);

function amado(spins, momentum) {
  const energy = 0.75 * momentum ** 2 - alpha[0] ** 2;
  return {
    momentum,
    channels: spins.length,
    // The exchange of a nucleon, averaged over the angle between p and q.
    potential(p, q, a, b) {
      let total = 0;
      for (let j = 0; j < points.length; j++) {
        const product = p * q * (2 * points[j] - 1);
        const vertices =
          (q * q + (p * p) / 4 + product + beta[a] ** 2) * (p * p + (q * q) / 4 + product + beta[b] ** 2);
        total += (2 * weights[j]) / (vertices * (energy - p * p - q * q - product));
      }
      return ((8 * Math.PI ** 2) / 3) * spins[a][b] * total;
    },
    // (3/4) τ (k² - q²), with the deuteron's pole cancelled by hand.
    residue(q, c) {
      const kappa = Math.sqrt(0.75 * q * q - energy);
      const smooth = (beta[c] * ((beta[c] + kappa) * (beta[c] + alpha[c])) ** 2) / (2 * beta[c] + alpha[c] + kappa);
      const pole = c === 0 ? alpha[0] + kappa : (0.75 * (momentum ** 2 - q * q)) / (alpha[c] - kappa);
      return (smooth * pole) / Math.PI ** 2;
    },
  };
}

for (const [name, spins] of Object.entries(recoupling)) {
  for (const laboratory of [0, 2.45, 3.27]) {
    const result = solveBySubtraction(amado(spins, Math.sqrt(((8 / 9) * laboratory) / KINETIC)), { tolerance: 1e-7 });
    const answer = laboratory
      ? `phase ${((result.phaseShift + Math.PI) % Math.PI).toFixed(6)}`
      : `length ${result.scatteringLength.toFixed(6)}`;
    console.log(`${name} at ${laboratory} MeV: ${answer}. ${result.reason ?? result.notes.join(" ")}`);
  }
}
