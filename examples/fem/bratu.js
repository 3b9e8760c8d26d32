// Bratu's equation u'' + λ exp(u) = 0 with u(0) = u(1) = 0, by Newton's method.
// Known answer: u(1/2) = 2 log cosh(θ/4), where θ = √(2λ) cosh(θ/4); for λ = 2 that is 0.3289524213.
// Try interpolate(V, ([x]) => 12 * x * (1 - x)) as the start: it leads to the upper branch.
import { lagrange } from "kantor/element";
import { assembleMatrix, assembleVector, call, derivative, dot, grad, minus, space, test, times } from "kantor/fem";
import { solveLinear } from "kantor/linalg";
import { interval } from "kantor/mesh";

const lambda = 2;
const V = space(interval({ from: 0, to: 1, cells: 4 }), lagrange({ degree: 10 }), { fixed: { boundary: 0 } });
const [u, v] = [V.function(), test(V)];

const residual = minus(dot(grad(u), grad(v)), times(lambda, call("exp", u), v));
const jacobian = derivative(residual, u);

for (let step = 1, size = Infinity; size > 1e-12; step++) {
  if (step > 20) throw new Error("Newton's method does not converge. There is no solution for λ above 3.5138.");
  const correction = solveLinear(assembleMatrix(jacobian), assembleVector(residual));
  correction.forEach((change, i) => (u.coefficients[i] -= change));
  size = Math.max(...correction.map(Math.abs));
  console.log(`step ${step}: correction ${size.toExponential(1)}`);
}
console.log(`u(1/2) = ${u.at([0.5]).toFixed(12)}, with no estimate of the mesh's error`);
