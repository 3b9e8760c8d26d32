// One phase shift by twelve methods, beside that of finite elements: the well -2 exp(-r) at k = 0.55.
// Known answer: tan δ = 2.200382707, from Bessel functions.
// Variation: take l = 2, or the square well (r) => (r < 1 ? -2 : 0), and see which methods suffer.
import { solveTwoBody, TWO_BODY_METHODS } from "kantor/fewbody";
import { solveScattering } from "kantor/solver";

const potential = (r) => -2 * Math.exp(-r);
const [l, energy] = [0, 0.55 ** 2];

const elements = solveScattering(
  { r: [0, Infinity] },
  { potential: ([r]) => potential(r) + (l * (l + 1)) / r ** 2 },
  { energy },
);
const [reference] = elements.phaseShifts;

const print = (name, ...cells) =>
  console.log(name.padEnd(20) + cells.map((cell) => String(cell).padStart(14)).join(""));
print("method", "phase shift", "own error", "difference", "unknowns");
print("finite elements", reference.toFixed(10), elements.phaseShiftErrors[0].toExponential(1), "", elements.unknowns);
for (const method of TWO_BODY_METHODS) {
  const { phaseShift, error, unknowns, reason } = solveTwoBody({ potential, l }, { energy, method, tolerance: 1e-5 });
  print(
    method,
    phaseShift.toFixed(10),
    error.toExponential(1),
    Math.abs(phaseShift - reference).toExponential(1),
    unknowns,
  );
  if (reason) console.log(`  ${reason}`);
}
