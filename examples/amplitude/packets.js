// A Gaussian well on a line, given in momentum space, and one in space: both from wave packets.
// Known answer: t = -0.490629 + 0.853201i and r = 0.153444 + 0.088237i; in space, the two methods agree.
// Try a potential that is not local, such as -exp(-q * q - k * k).
import { matchPackets, solveAmplitude } from "kantor/fewbody";

const show = ([re, im], digits) => `${re.toFixed(digits)} ${im < 0 ? "-" : "+"} ${Math.abs(im).toFixed(digits)}i`;

const kinetic = 1 / (2 * 2.379);
const line = matchPackets({ potential: (q, k) => -0.2 * Math.exp(-((q - k) ** 2) / 4), kinetic }, { energy: kinetic });
console.log(`t = ${show(line.transmissionAmplitude, 6)}, r = ${show(line.reflectionAmplitude, 6)}`);

for (const method of ["stationary", "packet"]) {
  const options = { energy: 1, cosines: [1], method, tolerance: 1e-3 };
  const { amplitudes, errors } = solveAmplitude({ potential: (r) => -2 * Math.exp(-r * r) }, options);
  console.log(`${method}: f(0) = ${show(amplitudes[0], 3)}, error ${errors[0].toExponential(0)}`);
}
