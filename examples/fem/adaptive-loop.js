// An adaptive loop of your own (solve, estimate, mark, refine) for Laplace's equation on an L-shaped domain.
// Known answer: u = r^(2/3) sin(2φ/3). The energy error falls as 1/N with N degrees of freedom.
// Try V.refine() without the marked cells: the corner then holds the rate to N^(-1/3).
import { lagrange } from "kantor/element";
import * as fem from "kantor/fem";
import { solveLinear } from "kantor/linalg";
import { polygon } from "kantor/mesh";

const { assembleSystem, call, coordinates, dot, errorIndicators, grad, integrate, markCells } = fem;
const { minus, space, test, times, trial } = fem;

// prettier-ignore
const mesh = polygon({ points: [[0, 0], [1, 0], [1, 1], [-1, 1], [-1, -1], [0, -1]] });
const exact = ([x, y]) => Math.hypot(x, y) ** (2 / 3) * Math.cos((2 / 3) * Math.atan2(-x - y, y - x));
// The same function as an expression, which has a gradient.
const [x, y] = coordinates(mesh);
const angle = call("atan2", minus(0, x, y), minus(y, x));
const gradient = grad(times(call("pow", call("hypot", x, y), 2 / 3), call("cos", times(2 / 3, angle))));

for (let V = space(mesh, lagrange({ degree: 2 }), { fixed: { boundary: exact } }); V.size < 3000;) {
  const energy = (u) => dot(grad(u), grad(test(V)));
  const { matrix, vector } = assembleSystem(energy(trial(V)));
  const solution = V.function(solveLinear(matrix, vector));
  const indicators = errorIndicators(energy(solution));

  const miss = minus(grad(solution), gradient);
  const error = Math.sqrt(integrate(V.mesh, dot(miss, miss), { quadratureDegree: 12 }));
  console.log(
    `N = ${V.size}: indicators ${Math.hypot(...indicators).toExponential(2)}, error ${error.toExponential(2)}`,
  );
  V = V.refine(markCells(indicators, 0.5));
}
