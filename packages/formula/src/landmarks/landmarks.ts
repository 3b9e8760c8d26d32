import { lazy, remember } from "@kantor/base";
import {
  apply,
  channelNumbers,
  COLUMN,
  COORDINATES,
  isConstant,
  parts,
  ROW,
  substitute,
  type Expression,
} from "../expression.ts";
import { centerOf } from "./center.ts";
import { Search } from "./search.ts";

/** The most landmarks reported along an axis. */
const MOST = 4096;
/** The most formulas in i and j that are written out for particular channels. */
const MOST_INSTANCES = 20_000;

/** A function whose zeros and extrema mark a feature, or for `floor`, whose whole values do. */
interface Watch {
  readonly argument: Expression;
  readonly steps?: boolean;
}

const SMOOTH = ["constant", "variable", "table", "add", "subtract", "multiply", "negate", "real", "sin", "cos"];
const COMPARISONS = ["less", "atMost", "equal", "min", "max"];
const SINGULAR_AT_ONE = ["asin", "acos", "atanh", "acosh", "log1p"];

/** Where an operation can make a jump, kink, pole or peak out of smooth operands. */
function watchesOf({ kind, operands: [a, b] }: Expression): Watch[] {
  // A choice jumps where its condition does, which has a watch of its own.
  if (SMOOTH.includes(kind) || kind === "choose") return [];
  if (COMPARISONS.includes(kind)) return [{ argument: apply("subtract", a, b) }];
  if (SINGULAR_AT_ONE.includes(kind)) return [{ argument: apply("subtract", apply("abs", a), 1) }];
  if (kind === "divide") return [{ argument: b }];
  if (kind === "power" || kind === "atan2") return [{ argument: a }, { argument: b }];
  if (kind === "floor") return [{ argument: a, steps: true }];
  if (kind === "tan") return [{ argument: apply("add", apply("divide", a, Math.PI), 0.5), steps: true }];
  return [{ argument: a }];
}

/** The watches of all entries, inner ones first, with i and j given each of their values. */
function allWatches(roots: readonly Expression[], rows: number, columns: number): Watch[] {
  const found = [new Map<Expression, Watch>(), new Map<Expression, Watch>()];
  let instances = 0;
  for (const { argument, steps } of parts(roots).flatMap(watchesOf)) {
    if (!(argument.variables & COORDINATES)) continue;
    const [m, n] = [argument.variables & (1 << ROW) ? rows : 1, argument.variables & (1 << COLUMN) ? columns : 1];
    // Past the limit, the first row and column and the diagonal stand for the whole matrix.
    const isThinned = m * n > 1 && (instances += m * n) > MOST_INSTANCES;
    for (let i = 1; i <= m; i++) {
      for (let j = 1; j <= n; j++) {
        if (isThinned && i > 1 && j > 1 && i !== j) continue;
        const instance = substitute(argument, channelNumbers(i, j));
        if (!isConstant(instance)) found[steps ? 1 : 0].set(instance, { argument: instance, steps });
      }
    }
  }
  return found.flatMap((watches) => [...watches.values()]).sort((a, b) => a.argument.depth - b.argument.depth);
}

/** The function along the axis through its own center, if it depends on the axis and has one. */
function slice(argument: Expression, axis: number): Expression | undefined {
  if (!(argument.variables & (1 << axis))) return undefined;
  if (argument.variables === 1 << axis) return argument;
  const others = centerOf(argument).map((x, k) => (k === axis ? undefined : x));
  const line = substitute(argument, others);
  return line.variables === 1 << axis ? line : undefined;
}

type LandmarkFinder = (axis: number, from: number, to: number) => number[];

/** Finds, from the structure of formulas, the places where they may change too quickly for sampling to notice. */
export function landmarkFinder(roots: readonly Expression[], rows = 1, columns = 1): LandmarkFinder {
  const watches = lazy(() => allWatches(roots, rows, columns));
  const answers = new Map<string, number[]>();

  function find(axis: number, from: number, to: number): number[] {
    const search = new Search(axis, from, to);
    const groups = watches().map(({ argument, steps }) => {
      const line = slice(argument, axis);
      if (!line) return [];
      return search.keep(steps ? search.steps(line) : [...search.solve(line, 0), ...search.extrema(line)]);
    });
    // A lone feature must not be crowded out by a periodic one.
    const places = new Set(groups.sort((a, b) => a.length - b.length).flat());
    return [...places].slice(0, MOST).sort((a, b) => a - b);
  }

  return (axis, from, to) => remember(answers, `${axis} ${from} ${to}`, () => find(axis, from, to));
}
