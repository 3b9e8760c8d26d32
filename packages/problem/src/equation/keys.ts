import { choice, either, flag, formula, group, list, named, text, values, type Key, type Keys } from "../file/key.ts";

const TABLE = group("A curve from a file, interpolated by a cubic spline.", {
  table: text("The file, relative to this one."),
  columns: list("The coordinate's column and the value's, by number from 1 or by header.", formula(), 2),
  along: text("The coordinate, in more than one dimension."),
  decimal: choice("The decimal mark, if the file leaves it open.", ["point", "comma"]),
  beyond: choice("Keep the end values outside the table.", ["constant"]),
});

/** A formula, or a table. */
export const curve = (description?: string): Key => either(description, formula(), TABLE);

/** A formula or a table, a list of them, or a matrix. */
export const coefficient = (description: string): Key =>
  either(description, curve(), list(undefined, either(undefined, curve(), list(undefined, curve()))));

/** At the top level of every kind, beside `problem`. */
export const COMMON_KEYS: Keys = {
  let: named("Named formulas. Each may use those above it, and --set replaces one.", curve()),
  sweep: named('Solves for each of these values of names under "let".', values()),
  tolerance: formula("The accuracy wanted: |error| <= tolerance * max(|value|, floor)."),
};

/** The coefficients of L u = -(1/w) div(g grad u) + V u + (g/w) Q u' + (1/w) (g Q u)'. */
export const OPERATOR_KEYS: Keys = {
  channels: formula("The number of coupled channels; by default the size of the lists, or 1."),
  weight: curve("The weight w, which is positive; default 1."),
  stiffness: coefficient("The stiffness g, such as hbar^2 / (2 m): a formula or a d-by-d matrix; default 1."),
  potential: coefficient("The potential V; with channels a matrix, or a formula in i and j."),
  coupling: coefficient("The antisymmetric coupling Q of channels on a line."),
};

const POINTS = list("The corners, in order.", list(undefined, formula(), 2));

const CONDITION = either(
  undefined,
  choice(undefined, ["dirichlet", "neumann", "periodic"]),
  group(undefined, {
    value: coefficient("u = value."),
    robin: coefficient("n.g grad u + robin u = 0, or = flux."),
    flux: coefficient("n.g grad u = flux."),
    periodic: text("The side that this one is joined to."),
  }),
);

/** The top-level keys of every kind that states an equation on a domain. */
export const SETUP_KEYS = {
  domain: either(
    "A range for each coordinate, a polygon, or a Gmsh file.",
    named("The coordinates have your names.", list("From and to; either may be infinite.", formula(), 2)),
    group(undefined, { polygon: POINTS, holes: list("Further polygons, which are left out.", POINTS) }),
    group(undefined, { file: text("A Gmsh mesh, relative to this file.") }),
  ),
  equation: group("The coefficients of L.", OPERATOR_KEYS),
  boundary: either(
    "Conditions by side: x-min, x-max, a mesh's group, or default.",
    CONDITION,
    named("The sides.", CONDITION),
  ),
  element: either("The finite element; by default the solver's choice.", text(), {
    ...group(undefined, {
      family: either(undefined, choice(undefined, ["lagrange", "hermite", "argyris", "bell"]), text("A plugin's.")),
      degree: formula("The polynomial degree."),
      multiplicity: formula("Hermite: the number of derivatives at a node, the value included; default 2."),
      variant: choice("Hermite quintic simplices.", ["values", "edge-derivatives"]),
    }),
    additionalProperties: true,
  }),
  mesh: {
    ...group("The mesh; by default the solver's choice.", {
      cell: choice("The shape of the cells.", ["cube", "simplex"]),
      cells: either("Equal cells along each axis.", formula(), list()),
      size: formula("For a polygon, the length of the triangles' edges."),
    }),
    additionalProperties: either('Nodes along this coordinate: a list, or "0 (10) 1 (5) 4".', text(), list()),
  },
} satisfies Keys;

export const LEVELS: Key = either(
  "Which eigenvalues to find: 10 for the lowest ten, { below: 0 }, or { near: 50, count: 4 }.",
  formula(),
  group(undefined, {
    count: formula("How many."),
    below: formula("All eigenvalues below this value."),
    near: formula("The eigenvalues nearest to this value."),
  }),
);

export const REDUCE: Key = group("Solves by Kantorovich reduction.", {
  along: text("The slow coordinate."),
  channels: formula("How many channels to keep; by default as many as the tolerance needs."),
  curves: values("The places at which the curves are written."),
  bounds: flag("For eigenvalues: also bound the lowest one from both sides with one channel."),
});

/**
 * The forms of a kind's keys, for the schema. `formula`, `curve` (a formula or a table), `text`, `flag` and `values` (a
 * list or a range) take a description; `choice`, `list` and `group` take their words, entries or keys after it. `setup` has
 * the keys that `KindContext.setup` reads.
 */
export const key = { formula, curve, text, flag, values, choice, list, group, setup: SETUP_KEYS };
