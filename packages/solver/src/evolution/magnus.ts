import { dot } from "@kantor/base";
import { scaleComplex, type ComplexArray } from "@kantor/linalg";
import { polar } from "@kantor/numerics";
import type { Dipole, Hamiltonian } from "./hamiltonian.ts";
import type { Pade } from "./pade.ts";
import { combine, sameSum, single, type Sum } from "./sum.ts";

/** Advances u in place from a time by a step. The phase of the energy `shift` is exact. */
export type Stepper = (u: ComplexArray, time: number, step: number, shift: number) => void;

/** Gauss points as offsets from the middle of the step, for orders 2, 4 and 6. */
const NODES = [[0], [-Math.sqrt(3) / 6, Math.sqrt(3) / 6], [-Math.sqrt(0.15), 0, Math.sqrt(0.15)]];

/**
 * With H(middle + s τ) = H₀ + s H₁ + s² H₂ and αₖ = -i τ Hₖ₋₁, the Magnus series to order 6 is
 * Ω = α₁ + α₃/12 - [12]/12 + [23]/240 + [113]/360 - [212]/240 + [1112]/720, where [212] is [α₂, [α₁, α₂]].
 * These multiples of α₁, α₂, α₃ make five exponentials whose product is exp(Ω) to that order, whatever fails to commute.
 * They solve the seven conditions on a symmetric product whose outer factors are free of α₁.
 */
const [OUTER, INNER] = [0.01544620325088393, [0.5670407188654775, 0.15679795546721764, 0.03255502814109517]];
const COMPOSITION = [
  [0, -OUTER, OUTER],
  [INNER[0], -INNER[1], INNER[2]],
  [1 - 2 * INNER[0], 0, 1 / 12 - 2 * OUTER - 2 * INNER[2]],
  INNER,
  [0, OUTER, OUTER],
];

function conjugate({ im }: ComplexArray): void {
  for (let i = 0; i < im.length; i++) im[i] = -im[i];
}

/**
 * The gauge form of Gusev et al. (2007) at order 6, exp(Ω) = exp(-iτS) exp(-iτH̃) exp(iτS). For a W linear in x and
 * H = -κ∇² + V, the commutators are functions: [H, [H, W]] = 2κ ∇W·∇V and [W, [H, W]] = 2κ ∇W·∇W. Gives H̃ and S.
 */
function dipoleForm({ kinetic, slope, derivative }: Dipole, identity: Sum, powers: Sum[], step: number): [Sum, Sum] {
  const [h0, h1, h2] = powers;
  const [e0, e1, e2] = powers.map(slope);
  const scale = 2 * kinetic * step ** 2;
  const twice = (e: number[]): Sum => combine([1, derivative(e)], [dot(e, e0), identity]);
  return [
    combine([1, h0], [1 / 12, h2], [-scale / 360, twice(e2)], [(scale * dot(e1, e1)) / 1440, identity]),
    combine([1 / 12, h1], [scale / 720, twice(e1)]),
  ];
}

/** Unitary steps of order 2, 4 or 6. Every matrix that is factorised has the pattern of L itself. */
export function magnusStepper({ at, mass, dipole }: Hamiltonian, pade: Pade, order: number): Stepper {
  const count = order / 2;
  const identity = single(mass);

  // S is of the order of the step, so that one factor is enough for exp(-iτS). If S is real, its conjugate is its inverse.
  const gauged = (u: ComplexArray, [middle, gauge]: [Sum, Sum], step: number): void => {
    if (gauge.size === 0) return pade.exponential(middle, step, count)(u);
    const forward = pade.exponential(gauge, step, 1);
    if ([...gauge.keys()].some((matrix) => matrix.complex)) pade.exponential(gauge, -step, 1)(u);
    else for (const apply of [conjugate, forward, conjugate]) apply(u);
    pade.exponential(middle, step, count)(u);
    forward(u);
  };

  return (u, time, step, shift) => {
    const values = NODES[count - 1].map((node) => at(time + (0.5 + node) * step));
    const [first, last] = [values[0], values[count - 1]];
    const shifted = (sum: Sum): Sum => (shift === 0 ? sum : combine([1, sum], [-shift, identity]));
    if (values.every((sum) => sameSum(sum, first))) pade.steady(shifted(first), step, count)(u);
    else if (order === 4) {
      const mean = shifted(combine([0.5, first], [0.5, last]));
      gauged(u, [mean, combine([Math.sqrt(3) / 12, last], [-Math.sqrt(3) / 12, first])], step);
    } else {
      const powers = [
        shifted(values[1]),
        combine([Math.sqrt(15) / 3, last], [-Math.sqrt(15) / 3, first]),
        combine([10 / 3, combine([1, first], [-2, values[1]], [1, last])]),
      ];
      if (dipole) gauged(u, dipoleForm(dipole, identity, powers, step), step);
      else {
        for (const row of COMPOSITION) {
          const sum = combine(...row.map((factor, k) => [factor, powers[k]] as const));
          pade.exponential(sum, step, row[0] === 0 ? 1 : count)(u);
        }
      }
    }
    if (shift !== 0) scaleComplex(u, polar(1, -shift * step));
  };
}
