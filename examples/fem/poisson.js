// Poisson's equation -Δu = 1 on a square, assembled and solved by hand.
// Known answer at the centre: 0.2946854131, from the Fourier series.
// Try another degree, or write toMatrixMarket(A) to a file.
import { lagrange } from "kantor/element";
import { assembleMatrix, assembleVector, dot, grad, space, test, times, trial } from "kantor/fem";
import { solveLinear } from "kantor/linalg";
import { box } from "kantor/mesh";

const mesh = box({ from: [-1, -1], to: [1, 1], cells: 8 });
const V = space(mesh, lagrange({ degree: 6 }), { fixed: { boundary: 0 } });
const [u, v] = [trial(V), test(V)];

const A = assembleMatrix(dot(grad(u), grad(v)));
const b = assembleVector(times(1, v));
const solution = V.function(solveLinear(A, b));

console.log(`${V.size} degrees of freedom, ${A.real.length} matrix entries`);
console.log(`u(0, 0) = ${solution.at([0, 0]).toFixed(10)}, with no estimate of its error`);
