// Poles of the t matrix from its values at negative energies -y² (Schlessinger 1968), for Yukawa wells -g exp(-r) / r.
// A pole at y > 0 is a bound state, and one at y < 0 a virtual state.
// Known answers: g = 2 binds at -0.02057158, and the state turns virtual below g = 1.6798078.
// Variation: take more samples, and watch which poles stay where they are.
import { continuedFraction, solveBoundStates, solveTMatrix } from "kantor/fewbody";

const samples = [0.2, 0.3, 0.4, 0.55, 0.7, 0.9, 1.2, 1.6, 2.2];
for (const g of [2, 1.6798078, 1.5]) {
  const system = { potential: { yukawa: [{ strength: -g, decay: 1 }] } };
  const t = (y) => solveTMatrix(system, { energy: -y * y, momenta: [0], tolerance: 1e-10 }).offShell[0][0][0][0];
  const [[y]] = continuedFraction(samples, samples.map(t)).poles();
  const levels = solveBoundStates(system).values.filter((level) => level < -1e-9);
  console.log(
    `g = ${g}: pole at y = ${y.toFixed(5)}, energy ${(-y * y).toFixed(6)}; levels [${levels.map((level) => level.toFixed(6))}]`,
  );
}
