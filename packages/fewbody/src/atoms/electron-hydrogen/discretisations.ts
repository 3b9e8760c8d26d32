import { lazy, sum } from "@kantor/base/public";
import { directSolver } from "@kantor/linalg/public";
import type { Solving } from "../../options.ts";
import { realOperator, Region } from "./inner/region.ts";
import { numberUnknowns } from "./inner/space.ts";
import { subspaceBytes, subspaceSolver } from "./inner/subspace.ts";
import { match, outsideAt, type StandingWaves } from "./match.ts";
import { Atom } from "./outer/atom.ts";
import { openShells, planFor } from "./plan.ts";

const LEVELS = 9;
/** Floating-point operations of the largest factorisation. */
const MOST_OPERATIONS = 3e11;
/** The momenta from which on a subspace pays. */
const MANY = 20;

/** One discretisation. It is built when it is first used. */
export interface Discretisation {
  readonly unknowns: number;
  /** With those of the coarser ones, which are kept for other momenta. */
  readonly bytes: number;
  solve(momentum: number): StandingWaves;
}

/** By level, from coarse to fine; nothing beyond the finest. */
export type Discretisations = (level: number) => Discretisation | undefined;

/** Those that serve some momenta between the same two thresholds. */
export function discretisationsFor(momenta: readonly number[], spin: number, solving: Solving): Discretisations {
  const top = momenta.reduce((a, b) => Math.max(a, b));
  const open = openShells(top);
  const width = (open + 1) ** 2;
  const wanted = momenta.length < MANY ? 0 : 16 * width + 80;
  const built: (Discretisation | undefined)[] = [];
  const kept: number[] = [];

  function build(level: number): Discretisation | undefined {
    const plan = planFor(top, level + 1);
    const space = numberUnknowns(plan, spin === 1);
    // The cost follows from the pattern alone. A user's solver is held to the limit on memory when it is called.
    const cost = directSolver.cost(realOperator(space, () => {}));
    if (cost.operations > MOST_OPERATIONS) return undefined;
    const unknowns = space.pattern.size;
    const forms = 48 * sum(space.cells.map(({ shapes }) => shapes.length ** 2));
    // A subspace only saves time, so it is left out where memory is short.
    const capacity = subspaceBytes(unknowns, wanted) < solving.memory / 6 ? wanted : 0;
    kept[level] = forms + 600 * unknowns + subspaceBytes(unknowns, capacity);
    const parts = lazy(() => {
      const atom = new Atom(plan);
      const region = new Region(plan, space, atom, solving);
      // The error is of second order in the residual, and falls from level to level like all others.
      return { atom, region, solver: capacity ? subspaceSolver(region, capacity, 10 ** (-3 - 0.7 * level)) : region };
    });
    return {
      unknowns,
      bytes: sum(kept) + cost.bytes + 48 * width * unknowns,
      solve(momentum) {
        const { atom, region, solver } = parts();
        const outside = outsideAt(atom, plan.nodes.at(-1)!, momentum);
        return match(outside, region.project(solver.solve(momentum ** 2 - 1, region.loads(outside.fluxes))));
      },
    };
  }
  return (level) => (level < LEVELS ? (built[level] ??= build(level)) : undefined);
}
