// With the waves Ψ at the support energies, χ = U(Eᵢ) Ψ, B = χᵀΨ and Bₑ = ΨᵀU(E)Ψ, the potential becomes χ λ χᵀ.
// EST has λ = B⁻¹, and eEST the symmetric λ = B⁻ᵀ Bₑ B⁻¹. No transpose here is conjugated.
import { ConvergenceError, InputError, range } from "@kantor/base/public";
import {
  complexMatrix,
  complexProduct,
  complexTranspose,
  entryOf,
  solveDense,
  type ComplexMatrix,
} from "@kantor/linalg/public";
import type { Complex } from "@kantor/numerics/public";
import type { SpinBlock } from "./blocks.ts";
import type { Separable } from "./check.ts";
import type { RadialGrid, RadialSolution } from "./radial.ts";
import type { SeparableWave } from "./types.ts";

/** aᵀ b, with no conjugate. */
export const inner = (a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix => complexProduct(complexTranspose(a), b);

/** x a + y b */
const blend = (x: number, a: ComplexMatrix, y: number, b: ComplexMatrix): ComplexMatrix => ({
  ...a,
  re: a.re.map((entry, at) => x * entry + y * b.re[at]),
  im: a.im.map((entry, at) => x * entry + y * b.im[at]),
});

export const identity = (n: number): ComplexMatrix => complexMatrix(n, n, (i, j) => [Number(i === j), 0]);

export const entriesOf = (a: ComplexMatrix): Complex[][] =>
  range(a.rows).map((i) => range(a.columns).map((j) => entryOf(a, i, j)));

export interface LowRank {
  readonly terms: SeparableWave["terms"];
  /** χ times the weights of the nodes. Each χ has the norm 1. */
  readonly factors: ComplexMatrix;
  readonly strengths: ComplexMatrix;
}

function divide(a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix {
  try {
    return solveDense(a, b);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new ConvergenceError("The terms of the separable form depend on one another. Take other support energies.");
  }
}

export function lowRank(grid: RadialGrid, block: SpinBlock, energy: number, { form, support }: Separable): LowRank {
  const potentials = support.map((own) => grid.potential(block, own));
  const columns = support.flatMap((own, i) => {
    const { waves, open } = grid.solve(block.channels, own, potentials[i]);
    const loads = grid.apply(potentials[i], waves);
    return open.map((channel, column) => ({ energy: own, channel, column, waves, loads }));
  });
  const [n, size, rank] = [block.channels.length, grid.radii.length * block.channels.length, columns.length];
  const [states, factors] = [complexMatrix(size, rank), complexMatrix(size, rank)];
  columns.forEach(({ column, waves, loads }, term) => {
    const places = range(size).map((row) => row * waves.columns + column);
    const sizes = places.map(
      (at, row) => Math.hypot(loads.re[at], loads.im[at]) / grid.weights[Math.floor(row / n)] ** 0.5,
    );
    const norm = sizes.reduce((total, own) => Math.hypot(total, own));
    for (const part of ["re", "im"] as const) {
      places.forEach((at, row) => {
        states[part][row * rank + term] = waves[part][at] / norm;
        factors[part][row * rank + term] = loads[part][at] / norm;
      });
    }
  });
  const terms = columns.map((own) => ({ energy: own.energy, channel: own.channel }));
  const overlap = inner(factors, states);
  if (form === "est") return { terms, factors, strengths: divide(overlap, identity(rank)) };

  const between = (potential: ComplexMatrix[]): ComplexMatrix => inner(states, grid.apply(potential, states));
  function interpolated(): ComplexMatrix {
    const below = support.findLastIndex((own) => own <= energy);
    const i = Math.min(support.length - 2, Math.max(0, below));
    const share = (energy - support[i]) / (support[i + 1] - support[i]);
    return blend(1 - share, between(potentials[i]), share, between(potentials[i + 1]));
  }
  const middle = form === "eest" ? between(grid.potential(block, energy)) : interpolated();
  const strengths = divide(complexTranspose(overlap), complexTranspose(divide(complexTranspose(overlap), middle)));
  return { terms, factors, strengths };
}

/** The on-shell T = Fᵀχ (1 - λ χᵀG₀χ)⁻¹ λ χᵀF. */
export function separableT({ factors, strengths }: LowRank, free: RadialSolution): ComplexMatrix {
  const loop = complexProduct(strengths, inner(factors, free.resolve(factors)));
  const vertex = inner(factors, free.waves);
  return inner(vertex, divide(blend(1, identity(loop.rows), 1, loop), complexProduct(strengths, vertex)));
}
