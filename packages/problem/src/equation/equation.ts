import { limits } from "@kantor/base";
import { channelNumbers, COLUMN, INDICES, isReal, ROW, substitute } from "@kantor/formula";
import type { BoundaryCondition, Coefficient, Equation } from "@kantor/solver";
import type { FileValue } from "../file/value.ts";
import { batchCoefficient, joinParts } from "../formula/coefficient.ts";
import { timedCoefficient } from "../formula/timed.ts";

/** What a list stands for: a matrix over axes, or a list or matrix over channels. */
type ListShape = "number" | "axes" | "list" | "matrix";

const FORMS: Readonly<Record<string, ListShape>> = {
  weight: "number",
  stiffness: "axes",
  potential: "matrix",
  coupling: "matrix",
  source: "list",
  robin: "matrix",
  value: "list",
  flux: "list",
};

/** The entries row by row, and the shape that they were written in. */
function entriesOf(field: FileValue, form: ListShape, size: number): [FileValue[], number[]] {
  if (!field.isList || form === "number") return [[field], []];
  const each = `one for each ${form === "axes" ? "coordinate" : "channel"}`;
  if (form === "list") return [field.list(`a formula or a list of ${size}, ${each}`, size), [size]];
  const rows = field.list(`a formula or a matrix of ${size} rows, ${each}`, size);
  const what = `a row of ${size} formulas, as in [[a, b], [b, c]], with quotes around any that has a comma`;
  return [rows.flatMap((row) => row.list(what, size)), [size, size]];
}

/** Where the problem has a time, a coefficient that uses it comes as a `Timed` one, which only an evolution takes. */
export function readCoefficient(field: FileValue, form: ListShape, channels: number | undefined): Coefficient {
  const { names } = field;
  const [fields, written] = entriesOf(field, form, form === "axes" ? names.axes.length : (channels ?? 1));
  const allowed = form === "matrix" ? INDICES : form === "list" ? 1 << ROW : 0;
  let shape = written;
  const values = fields.map((entry: FileValue, k) => {
    const { value, mentions } = names.formula(entry);
    const indices = mentions & INDICES;
    if (indices === 0) return value;
    const uses = `${entry.label} uses the channel number ${indices & (1 << COLUMN) ? "j" : "i"}`;
    if (channels === undefined)
      entry.fail(`${uses}, but there is no "channels". Add it under "equation". The imaginary unit is I.`);
    if (indices & ~allowed)
      entry.fail(
        `${uses}, but ${allowed ? "it has one entry for each channel i" : "it is the same for all channels"}. The imaginary unit is I.`,
      );
    if (written.length > 0) {
      const numbers =
        form === "list" ? channelNumbers(k + 1) : channelNumbers(Math.floor(k / channels) + 1, (k % channels) + 1);
      return value.map((part) => substitute(part, numbers)) as unknown as typeof value;
    }
    if (indices !== allowed && channels > 1)
      entry.fail(`${uses} alone, so it is no symmetric matrix. For a diagonal one write (i == j) * (...).`);
    shape = form === "list" ? [channels] : [channels, channels];
    return value;
  });
  const parts = (values.every(isReal) ? [0] : [0, 1]).map((index) =>
    fields.map(({ label, path }, k) => ({ expression: values[k][index], label, path })),
  );
  const time = names.hasTime ? 1 << names.axes.length : 0;
  if (values.flat().some(({ variables }) => variables & time))
    return timedCoefficient(parts, shape, names.axes) as unknown as Coefficient;
  return joinParts(parts.map((entries) => batchCoefficient(entries, shape, names.axes)));
}

type Coefficients = Record<string, Coefficient>;

function readCondition(field: FileValue, coefficients: (field: FileValue) => Coefficients): BoundaryCondition {
  if (!field.isMap) {
    const word = field.text("dirichlet, neumann, periodic, { robin: r }, { value: f } or { flux: f }");
    if (/^(robin|value|flux)$/i.test(word))
      field.fail(`${field.label} needs a formula, as in { ${word.toLowerCase()}: 1 }.`);
    if (!Number.isNaN(Number(word)))
      field.fail(`${field.label} does not say what is given. Write { value: ${word} } or { flux: ${word} }.`);
    return field.keyword(["dirichlet", "neumann", "periodic"] as const);
  }
  field.allow(["value", "robin", "flux", "periodic"]);
  const keys = field.entries().map(([key]) => key);
  if (keys.length === 0 || (keys.length > 1 && keys.some((key) => key === "value" || key === "periodic"))) {
    field.fail(`${field.name} must hold one condition: value, periodic, or robin and flux, alone or together.`);
  }
  const other = field.optional("periodic");
  return other ? { periodic: other.text("the name of the other side") } : coefficients(field);
}

/** The `equation` and `boundary` of a file, whose keys have been checked. */
export function readEquation(root: FileValue): Equation {
  const [equation, boundary] = [root.optional("equation"), root.optional("boundary")];
  const sides: [string, FileValue][] =
    boundary && !boundary.isMap && boundary.value !== "" ? [["default", boundary]] : (boundary?.entries() ?? []);
  const coefficientFields = (field?: FileValue): [string, FileValue][] =>
    field?.isMap ? field.entries().filter(([key]) => Object.hasOwn(FORMS, key)) : [];
  const [, list] =
    [equation, ...sides.map(([, side]) => side)]
      .flatMap(coefficientFields)
      .find(([key, field]) => field.isList && ["list", "matrix"].includes(FORMS[key])) ?? [];
  const stated = equation?.optional("channels");
  const channels = stated?.whole(1, limits.channels) ?? list?.list("a list with one entry for each channel").length;
  if (list && channels! > limits.channels)
    list.fail(`${list.name} has ${channels} channels; the limit is ${limits.channels}.`);
  const coefficients = (field?: FileValue): Coefficients =>
    Object.fromEntries(
      coefficientFields(field).map(([key, entry]) => [key, readCoefficient(entry, FORMS[key], channels)]),
    );
  return {
    ...coefficients(equation),
    channels: channels ?? 1,
    boundary: Object.fromEntries(sides.map(([name, side]) => [name, readCondition(side, coefficients)])),
  };
}
