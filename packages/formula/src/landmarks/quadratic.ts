import { limits, range } from "@kantor/base";
import { isConstant, type Expression } from "../expression.ts";

/** constant + linear·x + x·square x, with `square` symmetric. */
export interface QuadraticForm {
  readonly degree: number;
  readonly constant: number;
  readonly linear: readonly number[];
  readonly square: readonly (readonly number[])[];
}

const AXES = range(limits.dimensions);
const forms = new WeakMap<Expression, QuadraticForm | undefined>();

const zero: (...axes: number[]) => number = () => 0;

function form(degree: number, constant: number, linear = zero, square = zero): QuadraticForm {
  return {
    degree,
    constant,
    linear: AXES.map((k) => linear(k)),
    square: AXES.map((k) => AXES.map((l) => square(k, l))),
  };
}

function sum(a: QuadraticForm, b: QuadraticForm, sign: number): QuadraticForm {
  return form(
    Math.max(a.degree, b.degree),
    a.constant + sign * b.constant,
    (k) => a.linear[k] + sign * b.linear[k],
    (k, l) => a.square[k][l] + sign * b.square[k][l],
  );
}

function product(a: QuadraticForm, b: QuadraticForm): QuadraticForm | undefined {
  if (a.degree + b.degree > 2) return undefined;
  return form(
    a.degree + b.degree,
    a.constant * b.constant,
    (k) => a.constant * b.linear[k] + b.constant * a.linear[k],
    (k, l) =>
      a.constant * b.square[k][l] +
      b.constant * a.square[k][l] +
      (a.linear[k] * b.linear[l] + a.linear[l] * b.linear[k]) / 2,
  );
}

function expand(node: Expression): QuadraticForm | undefined {
  if (node.kind === "constant") return form(0, node.value);
  if (node.kind === "variable") return form(1, 0, (k) => Number(k === node.value));
  const [a, b] = node.operands.map(quadraticForm);
  if (a && node.kind === "negate") return product(a, form(0, -1));
  if (!a || !b) return undefined;
  if (node.kind === "add" || node.kind === "subtract") return sum(a, b, node.kind === "add" ? 1 : -1);
  if (node.kind === "multiply") return product(a, b);
  if (node.kind === "divide" && b.degree === 0) return product(a, form(0, 1 / b.constant));
  if (node.kind === "power" && isConstant(node.operands[1], 2)) return product(a, a);
}

/** The coefficients of a polynomial in the coordinates of degree 2 at most; undefined for any other formula. */
export function quadraticForm(node: Expression): QuadraticForm | undefined {
  if (!forms.has(node)) forms.set(node, expand(node));
  return forms.get(node);
}

/** The one stationary point in the given variables, by Gauss-Jordan elimination; undefined for a ridge or a slope. */
export function stationaryPoint({ linear, square }: QuadraticForm, variables: number): number[] | undefined {
  const axes = AXES.filter((k) => variables & (1 << k));
  const rows = axes.map((k) => {
    const scale = Math.max(...square[k].map(Math.abs));
    return [...axes.map((l) => square[k][l] / scale), -linear[k] / 2 / scale];
  });
  for (let k = 0; k < axes.length; k++) {
    const pivot = rows.reduce((best, row, r) => (r > k && Math.abs(row[k]) > Math.abs(rows[best][k]) ? r : best), k);
    [rows[k], rows[pivot]] = [rows[pivot], rows[k]];
    if (!(Math.abs(rows[k][k]) > 1e-14)) return undefined;
    for (const [r, row] of rows.entries()) {
      if (r !== k) rows[r] = row.map((entry, c) => entry - (row[k] / rows[k][k]) * rows[k][c]);
    }
  }
  const point: number[] = [];
  axes.forEach((axis, k) => (point[axis] = rows[k][axes.length] / rows[k][k]));
  return point;
}
