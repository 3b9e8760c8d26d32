// Only the calling thread can fill a clique, as that runs the user's coefficients. The dense products that take most
// of the time for large cells are cut into bands of rows, which idle threads of the elimination take.
import { multiplyRows, type ProductSharer } from "../dense/multiply.ts";
import { sharedDoubles, sharedIntegers } from "../threads/shared.ts";
import { claim, type Team } from "../threads/team.ts";

export interface SharedProduct {
  /** A, B and C in turn. */
  readonly doubles: Float64Array;
  /** The counts below, which run on from one product to the next, then its description. */
  readonly state: Int32Array;
}

const [CLAIMED, POSTED, DONE, PRODUCT] = [0, 1, 2, 3];
const [LENGTH, FEWEST_ROWS] = [2 ** 22, 32];

export const createSharedProduct = (): SharedProduct => ({ doubles: sharedDoubles(LENGTH), state: sharedIntegers(16) });

const operands = (doubles: Float64Array, m: number, n: number, k: number): Float64Array[] =>
  [0, m * k, (m + n) * k].map((at) => doubles.subarray(at));

/** Multiplies one band, if there is any left. */
export function takeBand({ doubles, state }: SharedProduct, team: Team): boolean {
  const ticket = claim(state, CLAIMED, Atomics.load(state, POSTED));
  if (ticket < 0) return false;
  const [first, bands, m, n, k, ...flags] = state.subarray(PRODUCT);
  const [transposeA, transposeB, accumulate] = flags.map(Boolean);
  const [from, to] = [0, 1].map((end) => Math.min(m, 4 * Math.ceil((m * (ticket - first + end)) / bands / 4)));
  const [a, b, c] = operands(doubles, m, n, k);
  multiplyRows(from, to, m, n, k, a, b, c, { transposeA, transposeB, accumulate });
  if (Atomics.add(state, DONE, 1) + 1 === first + bands) team.signal();
  return true;
}

export function productSharer(product: SharedProduct, team: Team, idle: () => number): ProductSharer {
  const { doubles, state } = product;
  return (m, n, k, a, b, c, { transposeA, transposeB, accumulate }) => {
    const bands = Math.min(1 + idle(), Math.floor(m / FEWEST_ROWS));
    if (bands < 2 || (m + n) * k + m * n > LENGTH) return false;
    const copies = operands(doubles, m, n, k);
    copies[0].set(a.subarray(0, m * k));
    copies[1].set(b.subarray(0, k * n));
    if (accumulate) copies[2].set(c.subarray(0, m * n));
    const first = state[POSTED];
    state.set([first, bands, m, n, k, ...[transposeA, transposeB, accumulate].map((flag) => (flag ? 1 : 0))], PRODUCT);
    Atomics.store(state, POSTED, first + bands);
    team.signal();
    while (takeBand(product, team));
    team.until(() => Atomics.load(state, DONE) === first + bands);
    c.set(copies[2].subarray(0, m * n));
    return true;
  };
}
