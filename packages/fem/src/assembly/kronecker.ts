// Operators on the product of two spaces, from those on its factors (Van Loan 2000).
import { Argument, lazy, LimitError, limits, range, remember } from "@kantor/base";
import { cliqueOperator, type CliquePattern, type LinearOperator, type Symmetry } from "@kantor/linalg";

/** A whole element matrix of n rows. The imaginary part of a real one is zero. */
interface Block {
  readonly n: number;
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

/** Products of the same two spaces share a pattern, and so its symbolic factorisation. */
const products = new WeakMap<CliquePattern, WeakMap<CliquePattern, CliquePattern>>();

const cliqueCount = ({ starts }: CliquePattern): number => starts.length - 1;
const dofsOf = ({ starts, indices }: CliquePattern, c: number): Int32Array =>
  indices.subarray(starts[c], starts[c + 1]);

function centreOf(pattern: CliquePattern, c: number): Iterable<number> {
  const dimension = (pattern.centres?.length ?? 0) / cliqueCount(pattern);
  return pattern.centres?.subarray(c * dimension, (c + 1) * dimension) ?? [c];
}

function productPattern(outer: CliquePattern, inner: CliquePattern): CliquePattern {
  const size = outer.size * inner.size;
  if (size > limits.unknowns)
    throw new LimitError(
      `The product has ${size} degrees of freedom, and the limit is ${limits.unknowns}. Use smaller spaces.`,
    );
  const indices = new Int32Array(outer.starts.at(-1)! * inner.starts.at(-1)!);
  const [starts, centres]: number[][] = [[0], []];
  let at = 0;
  for (let a = 0; a < cliqueCount(outer); a++) {
    for (let b = 0; b < cliqueCount(inner); b++) {
      const columns = dofsOf(inner, b);
      for (const i of dofsOf(outer, a)) for (const k of columns) indices[at++] = i * inner.size + k;
      starts.push(at);
      centres.push(...centreOf(inner, b), ...centreOf(outer, a));
    }
  }
  return { size, starts: Int32Array.from(starts), indices, centres: Float64Array.from(centres) };
}

function blocksOf({ cliques, symmetry, complex }: LinearOperator): Block[] {
  const { pattern, values } = cliques!;
  return range(cliqueCount(pattern)).map((c) => {
    const n = dofsOf(pattern, c).length;
    const [real, imaginary] = [new Float64Array(n * n), new Float64Array(n * n)];
    if (n > 0) values.fill(c, real, complex ? imaginary : undefined);
    if (symmetry === "general") return { n, real, imaginary };
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < i; j++) {
        real[i * n + j] = real[j * n + i];
        imaginary[i * n + j] = (symmetry === "hermitian" ? -1 : 1) * imaginary[j * n + i];
      }
    }
    return { n, real, imaginary };
  });
}

/** Adds a ⊗ b. With `upper`, the blocks below the diagonal are left out. */
function addProduct(a: Block, b: Block, upper: boolean, real: Float64Array, imaginary?: Float64Array): void {
  const { n, real: bReal, imaginary: bImaginary } = b;
  const width = a.n * n;
  for (let i = 0; i < a.n; i++) {
    for (let j = upper ? i : 0; j < a.n; j++) {
      const x = a.real[i * a.n + j];
      const y = a.imaginary[i * a.n + j];
      for (let k = 0, from = 0; k < n; k++) {
        for (let to = (i * n + k) * width + j * n, end = to + n; to < end; to++, from++) {
          real[to] += x * bReal[from] - y * bImaginary[from];
          if (imaginary) imaginary[to] += x * bImaginary[from] + y * bReal[from];
        }
      }
    }
  }
}

function sharedSymmetry(factors: readonly LinearOperator[]): Symmetry {
  if (factors.every(({ symmetry }) => symmetry === "symmetric")) return "symmetric";
  const isHermitian = ({ symmetry, complex }: LinearOperator): boolean =>
    symmetry === "hermitian" || (symmetry === "symmetric" && !complex);
  return factors.every(isHermitian) ? "hermitian" : "general";
}

/** The patterns of the first and of the second factors. */
function checkTerms(terms: unknown): CliquePattern[] {
  const given = new Argument(terms, ["terms"]);
  const what = "a list of pairs of operators, such as [[K, M], [M, K]]";
  const pairs = given.list(what).map((term) => term.list("a pair of operators", 2));
  if (pairs.length === 0) given.expected(what);
  const patternOf = (factor: Argument): CliquePattern =>
    (factor.value as LinearOperator | undefined)?.cliques?.pattern ??
    factor.expected("an operator from assembleOperator");
  const patterns = pairs[0].map(patternOf);
  for (const pair of pairs) {
    const stray = pair.findIndex((factor, k) => patternOf(factor) !== patterns[k]);
    if (stray >= 0)
      pair[stray].fail(
        `${pair[stray].name} is not on the space of ${pairs[0][stray].name}. Assemble both on one space.`,
      );
  }
  return patterns;
}

/**
 * The sum of Kronecker products Σ A ⊗ B, where all A are operators on one space and all B on another. It is the
 * operator of a separable form on the product of the two meshes, for far less work than assembling that. Degree of
 * freedom i of the first space and k of the second make number i · B.size + k.
 */
export function kroneckerOperator(terms: readonly (readonly [LinearOperator, LinearOperator])[]): LinearOperator {
  const [outer, inner] = checkTerms(terms);
  const pattern = remember(
    remember(products, outer, () => new WeakMap()),
    inner,
    () => productPattern(outer, inner),
  );
  const pairs = terms.map((pair) => [...pair]);
  const blocks = lazy(() => pairs.map((pair) => pair.map(blocksOf)));
  const symmetry = sharedSymmetry(pairs.flat());
  return cliqueOperator(pattern, {
    symmetry,
    complex: pairs.flat().some(({ complex }) => complex),
    fill(clique, real, imaginary) {
      const [a, b] = [Math.floor(clique / cliqueCount(inner)), clique % cliqueCount(inner)];
      const entries = dofsOf(pattern, clique).length ** 2;
      real.fill(0, 0, entries);
      imaginary?.fill(0, 0, entries);
      for (const [first, second] of blocks()) addProduct(first[a], second[b], symmetry !== "general", real, imaginary);
    },
  });
}
