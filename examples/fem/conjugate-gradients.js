// A linear solver of your own inside solveSource: conjugate gradients with Jacobi's preconditioner.
// The equation is -u_xx - u_yy = 2 pi^2 sin(pi x) sin(pi y) on the unit square. Known answer: u(1/2, 1/4) = sqrt(1/2).
// Try 1e-2 for 1e-8: the digits stay, since Kantor corrects each solution by its residual.
import { diagonalOf } from "kantor/linalg";
import { solveSource } from "kantor/solver";

const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);

const conjugateGradients = {
  prepare(matrix) {
    const diagonal = diagonalOf(matrix);
    const precondition = (r) => r.map((entry, i) => entry / diagonal[i]);
    return (b) => {
      let [x, r, p] = [b.map(() => 0), b, precondition(b)];
      let rz = dot(r, p);
      for (let step = 0; step < 2000 && dot(r, r) > 1e-8 ** 2 * dot(b, b); step++) {
        const q = matrix.apply(p);
        const alpha = rz / dot(p, q);
        x = x.map((entry, i) => entry + alpha * p[i]);
        r = r.map((entry, i) => entry - alpha * q[i]);
        const z = precondition(r);
        const beta = dot(r, z) / rz;
        p = z.map((entry, i) => entry + beta * p[i]);
        rz *= beta;
      }
      return x;
    };
  },
};

const { PI, sin } = Math;
const { values, errors } = solveSource(
  { x: [0, 1], y: [0, 1] },
  { source: ([x, y]) => 2 * PI ** 2 * sin(PI * x) * sin(PI * y) },
  { probes: [[0.5, 0.25]], tolerance: 1e-10, linearSolver: conjugateGradients },
);
console.log(`u = ${values[0]}, error ${errors[0].toPrecision(2)}`);
