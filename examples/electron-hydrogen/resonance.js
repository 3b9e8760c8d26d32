// The lowest resonance of H-, a singlet S state below the n = 2 threshold, from the pole of S(E).
// Known answer: the energy is -0.148776 hartree, and the width 0.001733.
// Try the next one, around -0.12602 with a spacing of 3e-5.
import { solveElectronHydrogen } from "kantor/fewbody";

const energies = [-2, -1, 0, 1, 2].map((j) => -0.1488 + 5e-4 * j);
const results = solveElectronHydrogen(
  { spin: 0 },
  { momentum: energies.map((energy) => Math.sqrt(1 + 2 * energy)), tolerance: 1e-2 },
);

// If S = cubic / (E - pole), the fourth difference of (E - pole) S is zero.
const difference = (factor) =>
  [0, 1].map((part) => [1, -4, 6, -4, 1].reduce((sum, w, j) => sum + w * factor(j) * results[j].S[0][0][part], 0));
const [[a, b], [c, d]] = [difference((j) => energies[j]), difference(() => 1)];
const size = c * c + d * d;
console.log(`energy ${((a * c + b * d) / size).toFixed(6)}, width ${((2 * (a * d - b * c)) / size).toFixed(6)}`);
