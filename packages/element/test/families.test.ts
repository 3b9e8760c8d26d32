import { InputError, LimitError, limits, range, sum } from "@kantor/base";
import { box, referenceCell, transformMesh, type CellShape } from "@kantor/mesh";
import { gaussLegendre } from "@kantor/numerics";
import { describe, expect, test } from "vitest";
import { argyris, bell, cellTransform, hermite, lagrange, quadratureRule, type Element } from "../src/index.ts";

const line = referenceCell("cube", 1);
const [triangle, tetrahedron, pentatope] = [2, 3, 4].map((d) => referenceCell("simplex", d));
const perEntity = (element: Element) => element.entityUnknowns.map(([first]) => first.length);
const rowsOf = ({ size, tabulate, cell }: Element, points: Float64Array) => {
  const table = tabulate(points);
  return range(points.length / cell.dimension).map((q) => [...table.subarray(q * size, (q + 1) * size)]);
};

describe("Lagrange", () => {
  test.each([
    ["cube", 1, limits.degree, 3.5],
    ["cube", 2, 12, 6],
    ["simplex", 2, 8, 6],
    ["simplex", 2, 20, 100],
    ["simplex", 3, 12, 60],
  ] as const)(
    "on the %s of dimension %i, degree %i has a small Lebesgue constant and sums to 1",
    (shape, d, degree, bound) => {
      const element = lagrange().on(referenceCell(shape, d), degree);
      const rows = rowsOf(element, quadratureRule(element.cell, d === 1 ? 200 : 22).points);
      const lebesgue = Math.max(...rows.map((row) => sum(row.map(Math.abs))));
      expect(lebesgue).toBeLessThan(bound);
      expect(Math.max(...rows.map((row) => Math.abs(sum(row) - 1)))).toBeLessThan(8 * lebesgue * Number.EPSILON);
    },
  );

  test("elements are made once, and products know their factor", () => {
    expect(lagrange({ degree: 5 }).on(triangle)).toBe(lagrange().on(triangle, 5));
    const element = lagrange().on(referenceCell("cube", 3), limits.degree);
    expect(element.factor).toBe(lagrange().on(line, limits.degree));
    expect(element.size).toBe(41 ** 3);
  });
});

describe("Hermite", () => {
  test("the cubic on a line is the textbook one", () => {
    const x = 0.3;
    const exact = [(1 - x) ** 2 * (1 + 2 * x), (1 - x) ** 2 * x, x * x * (3 - 2 * x), -x * x * (1 - x)];
    hermite()
      .on(line)
      .tabulate(Float64Array.of(x))
      .forEach((value, i) => expect(value).toBeCloseTo(exact[i], 15));
  });

  test.each([2, 3, 5, 10])("degree 20 and multiplicity %i interpolate an exponential to round-off", (multiplicity) => {
    const element = hermite({ degree: 20, multiplicity }).on(line);
    const { points } = gaussLegendre(60);
    const unknowns = element.unknowns.map(({ point }, i) => 2 ** element.orders[i] * Math.exp(2 * point[0] - 2));
    rowsOf(element, points).forEach((row, q) => {
      expect(Math.abs(sum(row.map((value, i) => value * unknowns[i])) - Math.exp(2 * points[q] - 2))).toBeLessThan(
        2e-15,
      );
      expect(sum(row.map(Math.abs))).toBeLessThan(3);
    });
  });

  test("the simplex families have the unknowns of Gusev et al. (2020)", () => {
    expect(perEntity(hermite({ degree: 3 }).on(pentatope))).toEqual([5, 0, 1, 0, 0]);
    expect(perEntity(hermite({ degree: 5 }).on(pentatope))).toEqual([15, 0, 3, 4, 1]);
    expect(perEntity(hermite({ variant: "edge-derivatives" }).on(pentatope))).toEqual([15, 3, 0, 4, 1]);
    expect([argyris(), bell()].map((family) => perEntity(family.on(triangle)))).toEqual([
      [6, 1, 0],
      [6, 0, 0],
    ]);
  });

  test.each([
    { cell: triangle, degree: 3, node: [1 / 3, 1 / 3], exact: (z: number[]) => 27 * z[0] * z[1] * z[2] },
    {
      cell: tetrahedron,
      degree: 5,
      node: [0.2, 0.2, 0.4],
      exact: (z: number[]) => 312.5 * z[0] * z[1] * z[2] * z[3] * (5 * z[3] - 1),
    },
    { cell: pentatope, degree: 5, node: [0.2, 0.2, 0.2, 0.2], exact: (z: number[]) => z.reduce((t, x) => t * x, 3125) },
  ])("the interior function at $node has its closed form", ({ cell, degree, node, exact }) => {
    const element = hermite({ degree }).on(cell);
    const i = element.unknowns.findIndex(({ point }) => point.every((x, a) => Math.abs(x - node[a]) < 1e-12));
    const point = [0.11, 0.23, 0.31, 0.17].slice(0, cell.dimension);
    expect(element.tabulate(Float64Array.from(point))[i]).toBeCloseTo(exact([1 - sum(point), ...point]), 13);
  });

  test("a derivative unknown is scaled by the cell's length, however small", () => {
    const mesh = box({ from: [0], to: [1e-20], cells: [1] });
    expect([...cellTransform(hermite().on(line), mesh, 0)!.values]).toEqual([1, 1e-20, 1, 1e-20]);
  });
});

describe("refusals", () => {
  const square = (cell: CellShape) => box({ from: [0, 0], to: [1, 1], cells: [1, 1], cell });

  test.each([
    {
      name: "a sheared cell",
      family: hermite(),
      mesh: transformMesh(square("cube"), ([x, y]) => [x + y / 3, y], { degree: 1 }),
    },
    {
      name: "a trapezium",
      family: hermite(),
      mesh: transformMesh(square("cube"), ([x, y]) => [x * (1 + y), y], { degree: 1 }),
    },
    {
      name: "a curved cell",
      family: argyris(),
      mesh: transformMesh(square("simplex"), ([x, y]) => [x + (y * y) / 9, y], { degree: 2 }),
    },
  ])("derivative unknowns cannot be conforming on $name", ({ family, mesh }) => {
    const attempt = () => cellTransform(family.on(mesh.cell), mesh, 0);
    expect(attempt).toThrow(InputError);
    expect(attempt).toThrow(/cannot be conforming on cell 0/);
    expect(() => cellTransform(lagrange().on(mesh.cell, 3), mesh, 0)).not.toThrow();
  });

  test.each([
    [() => lagrange({ degree: 0 }), /from 1 to 40/],
    [() => lagrange().on(triangle, 31), /reach degree 30/],
    [() => lagrange({ degree: 2.5 }), /whole number/],
    [() => hermite({ degree: 4, multiplicity: 3 }), /multiplicity 3 must be a whole number from 5/],
    [() => hermite({ variant: "edge-derivative" as "values" }), /Did you mean "edge-derivatives"/],
    [() => hermite({ degree: 4 }).on(triangle), /cubic .* or quintic/],
    [() => hermite({ degree: 5, variant: "edge-derivatives" }).on(line), /for simplices/],
    [() => argyris().on(tetrahedron), /lives on triangles, not on tetrahedra/],
    [() => argyris().on(line), /lives on triangles, not on intervals/],
    [() => bell().on(referenceCell("cube", 2)), /does not exist on quadrilaterals/],
    [() => bell().on(triangle, 4), /has degree 5, not 4/],
    [() => cellTransform(lagrange().on(triangle), square("cube"), 0), /another cell/],
    [() => cellTransform(lagrange().on(triangle), square("simplex"), 2), /no cell 2/],
  ])("bad request %#", (attempt, message) => {
    expect(attempt).toThrow(InputError);
    expect(attempt).toThrow(message);
  });

  test("an element too large to build is refused at once", () => {
    expect(() => lagrange().on(pentatope, 40)).toThrow(LimitError);
    expect(() => lagrange().on(referenceCell("cube", 8), 40)).toThrow(LimitError);
  });
});
