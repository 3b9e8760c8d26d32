import { range, reportProgress, sum } from "@kantor/base/public";
import { complexMatrix, type ComplexMatrix, type LinearSolveOptions } from "@kantor/linalg/public";
import { complex, coulombWaves, type Complex } from "@kantor/numerics/public";
import { blocksOf, unitSteps, type SpinBlock } from "./blocks.ts";
import type { OpticalModel, Separable } from "./check.ts";
import type { PartialWave } from "./observables.ts";
import type { OpticalDiscretisation } from "./plan.ts";
import { RadialGrid } from "./radial.ts";
import { entriesOf, inner, lowRank, separableT } from "./separable.ts";
import type { SeparableWave } from "./types.ts";

/** A checked call. */
export interface Request {
  readonly model: OpticalModel;
  readonly energy: number;
  readonly separable?: Separable;
  readonly solving: LinearSolveOptions;
}

const blocksUpTo = (model: OpticalModel, highest: number): SpinBlock[] =>
  unitSteps(model.spin, highest).flatMap((spin) => blocksOf(model, spin));

/** -Ψ† Im(U) Ψ for the elastic entrance. Unlike 1 - |S|², it has no cancellation. */
function absorption(grid: RadialGrid, potential: readonly ComplexMatrix[], waves: ComplexMatrix): number {
  const loss = potential.map((own) => ({ ...complexMatrix(own.rows, own.rows), re: own.im }));
  const { rows, columns, re, im } = grid.apply(loss, waves);
  const places = range(rows).map((row) => row * columns);
  return -sum(places.map((at) => waves.re[at] * re[at] + waves.im[at] * im[at]));
}

/** T = Fᵀ U Ψ, which keeps its relative accuracy where it is small. */
export function partialWaves(request: Request, plan: OpticalDiscretisation): PartialWave[] {
  const { model, energy, separable } = request;
  const grid = new RadialGrid(model, plan, request.solving);
  return blocksUpTo(model, plan.highestSpin).map((block) => {
    const { spin, parity, channels } = block;
    reportProgress(`partial waves of degree ${plan.degree}`, spin / plan.highestSpin);
    const potential = grid.potential(block, energy);
    const [free, { waves, open }] = [grid.solve(channels, energy), grid.solve(channels, energy, potential)];
    const T = entriesOf(inner(free.waves, grid.apply(potential, waves)));
    const loss = absorption(grid, potential, waves) + sum(T.slice(1).map(([t]) => complex.modulus(t) ** 2));
    const exact = { spin, parity, channels: open.map((c) => channels[c]), T, loss };
    if (!separable || spin > separable.highestSpin) return exact;
    const form = lowRank(grid, block, energy, separable);
    const own = entriesOf(separableT(form, free));
    const gaps = own.flatMap((row, a) => row.map((entry, b) => 2 * complex.distance(entry, T[a][b])));
    return {
      ...exact,
      T: own,
      loss: -own[0][0][1] - complex.modulus(own[0][0]) ** 2,
      deviation: Math.max(...gaps),
      strengths: entriesOf(form.strengths),
    };
  });
}

/** The form factors h(k) = √(2/π) ∫ F_l(kr) χ(r) dr / k, in the basis of regular Coulomb waves. */
export function separableWaves(
  request: Required<Request>,
  plan: OpticalDiscretisation,
  momenta: readonly number[],
): Omit<SeparableWave, "error">[] {
  const { model, energy, separable } = request;
  const grid = new RadialGrid(model, plan, request.solving);
  const tables: number[][][] = [];
  const table = (l: number): number[][] =>
    (tables[l] ??= momenta.map((k) =>
      grid.radii.map((r) => {
        const { regular, exponent } = coulombWaves(l, model.coulomb / (2 * model.kinetic * k), k * r);
        return (Math.sqrt(2 / Math.PI) * regular * Math.exp(-exponent)) / k;
      }),
    ));
  return blocksUpTo(model, separable.highestSpin).map((block) => {
    const { spin, parity, channels } = block;
    reportProgress("form factors", spin / separable.highestSpin);
    const { terms, factors, strengths } = lowRank(grid, block, energy, separable);
    const project = (term: number, c: number, wave: number[]): Complex => {
      const along = (part: Float64Array): number =>
        wave.reduce((total, f, node) => total + f * part[(node * channels.length + c) * terms.length + term], 0);
      return [along(factors.re), along(factors.im)];
    };
    const formFactors = range(terms.length).map((term) =>
      channels.map(({ l }, c) => table(l).map((wave) => project(term, c, wave))),
    );
    return { spin, parity, channels, terms, strengths: entriesOf(strengths), formFactors };
  });
}
