import { InputError, lazy, type InputPath } from "@kantor/base";
import {
  COLUMN,
  compile,
  continueFormulas,
  COORDINATES,
  domainFault,
  landmarkFinder,
  parts,
  ROW,
  substitute,
  type Expression,
  type Kernel,
  type Layout,
} from "@kantor/formula";
import type { AnalyticCoefficient, BatchCoefficient, Coefficient } from "@kantor/solver";

/** A real formula, with what an error message needs to point at it. */
export interface LabelledFormula {
  readonly expression: Expression;
  /** Such as `equation.potential "sqrt(x)"`. */
  readonly label: string;
  readonly path: InputPath;
}

/** Entries in one generated function; much longer functions are left unoptimised by JavaScript engines. */
const GROUP = 64;

const compileGroups = (expressions: readonly Expression[], layout: Layout): Kernel[] =>
  Array.from({ length: Math.ceil(expressions.length / GROUP) }, (_, group) =>
    compile(expressions.slice(group * GROUP, (group + 1) * GROUP), { ...layout, offset: group * GROUP }),
  );

/** A coefficient from its entries row by row, or from one formula in i and j that stands for them all. */
export function batchCoefficient(
  entries: readonly LabelledFormula[],
  shape: readonly number[],
  axes: readonly string[],
): AnalyticCoefficient {
  const expressions = entries.map((entry) => entry.expression);
  const [rows = 1, columns = 1] = entries.length === 1 ? shape : [];
  const dimension = axes.length;
  const layout = { dimension, rows, columns, stride: entries.length * rows * columns, checked: true };
  const kernels = compileGroups(expressions, layout);
  const continued = lazy(() => {
    const values = continueFormulas(expressions);
    const halves = [0, 1].map((part) => values.map((value) => value[part]));
    return halves.map((half) => compileGroups(half, { ...layout, dimension: 2, checked: false }));
  });
  const tables = parts(expressions).filter((node) => node.spline);

  function explain(point: number[]): never {
    for (const { expression, label, path } of entries) {
      const atPoint = substitute(expression, point);
      for (let k = 0; k < rows * columns; k++) {
        const values = Object.assign([...point], { [ROW]: Math.floor(k / columns) + 1, [COLUMN]: (k % columns) + 1 });
        const cause = domainFault(substitute(atPoint, values));
        if (!cause) continue;
        const names = Object.assign([...axes], { [ROW]: "i", [COLUMN]: "j" });
        const place = names.flatMap((name, v) => (expression.variables & (1 << v) ? [`${name} = ${values[v]}`] : []));
        const mend = 'Keep the domain to where the formula is real, or guard it with "condition ? value : 0".';
        throw new InputError(
          `${label} is not real${place.length ? ` at ${place.join(", ")}` : ""}: it takes ${cause}. ${mend}`,
          path,
        );
      }
    }
    const [{ label, path }] = entries;
    throw new InputError(`${label} is not real at (${point.join(", ")}). Keep the domain to where it is.`, path);
  }

  return {
    shape,
    constant: expressions.every((expression) => !(expression.variables & COORDINATES)),
    evaluate(points, count, target) {
      for (const kernel of kernels) {
        const p = kernel(points, count, target);
        if (p >= 0) explain(Array.from(points.subarray(p * dimension, (p + 1) * dimension)));
      }
    },
    continued(points, count, ...targets) {
      continued().forEach((groups, part) => groups.forEach((kernel) => kernel(points, count, targets[part])));
    },
    landmarks: landmarkFinder(expressions, rows, columns),
    knots: (axis) => {
      const knots = tables.flatMap((node) => (node.variables === 1 << axis ? node.spline!.knots : []));
      return [...new Set(knots)].sort((a, b) => a - b);
    },
  };
}

export const joinParts = ([real, imaginary]: BatchCoefficient[]): Coefficient =>
  imaginary ? { real, imaginary } : real;
