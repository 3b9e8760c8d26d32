import { LimitError, seededRandom } from "@kantor/base";
import { describe, expect, test } from "vitest";
import {
  createMesh,
  entities,
  gradeToward,
  interval,
  isAffine,
  joinFaces,
  locate,
  measure,
  polygon,
  refine,
  shuffleVertices,
  transformMesh,
  type Mesh,
  type Refinement,
} from "../src/index.ts";
import {
  centre,
  distance,
  expectConforming,
  expectPeriodic,
  kinds,
  mapped,
  range,
  sideArea,
  unevenBox,
  unitBox,
  vertex,
  verticesOf,
  worstShape,
} from "./laws.ts";

const torus = (mesh: Mesh) => mesh.axes.reduce((joined, axis) => joinFaces(joined, `${axis}-min`, `${axis}-max`), mesh);
const verticesWhere = (mesh: Mesh, holds: (x: number[]) => boolean) =>
  range(mesh.vertexCount).filter((v) => holds(vertex(mesh, v)));
const cellsAt = (mesh: Mesh, v: number) => range(mesh.cellCount).filter((cell) => verticesOf(mesh, cell).includes(v));

function expectNested(coarse: Mesh, { mesh, parents }: Refinement) {
  expectConforming(mesh);
  expectPeriodic(mesh);
  expect(mesh.coordinates.subarray(0, coarse.coordinates.length)).toEqual(coarse.coordinates);
  expect(measure(mesh)).toBeCloseTo(measure(coarse), 13);
  const middle = centre(mesh.cell.shape, mesh.dimension);
  const sample = range(Math.min(200, mesh.cellCount)).map((i) => (i * 7919) % mesh.cellCount);
  expect(sample.map((cell) => locate(coarse, mapped(mesh, cell, middle).point)!.cell)).toEqual(
    sample.map((cell) => parents[cell]),
  );
  return mesh;
}

describe.each(kinds)("$shape in $d dimensions", ({ shape, d }) => {
  const start = (seed: number) => (d < 4 ? unevenBox(shape, d, seed) : shuffleVertices(unitBox(shape, d), { seed }));

  test("uniform refinement gives 2^d children and keeps sides and periods", () => {
    const coarse = torus(start(1));
    const fine = expectNested(coarse, refine(coarse));
    expect(fine.cellCount).toBe(coarse.cellCount * 2 ** d);
    for (const name of fine.boundaries.keys()) expect(sideArea(fine, name)).toBeCloseTo(1, 13);
  });

  test.each([1, 2, 3])("random local refinement and grading stay conforming, seed %i", (seed) => {
    const random = seededRandom(seed);
    const pick = (count: number) => [Math.floor(random() * count)];
    let mesh = [start(seed), torus(start(seed)), torus(shuffleVertices(unitBox(shape, d), { seed }))][seed - 1];
    for (let step = 0; step < 8 && mesh.cellCount < 600; step++) {
      const marked = pick(mesh.cellCount);
      const result = step % 3 === 2 ? gradeToward(mesh, pick(mesh.vertexCount), 0.3) : refine(mesh, marked);
      if (step % 3 !== 2)
        expect(result.parents.filter((parent) => parent === marked[0]).length).toBeGreaterThanOrEqual(2 ** d);
      mesh = expectNested(mesh, result);
    }
  });

  test("children of curved cells lie on their parents", () => {
    const bend = (x: readonly number[]) => x.map((t, a) => t + x[(a + 1) % d] ** 2 / 5);
    const straight = shuffleVertices(unitBox(shape, d));
    const curved = transformMesh(straight, bend, { degree: 2 });
    for (const { mesh, parents } of [refine(curved), refine(curved, [0]), gradeToward(curved, [1], 0.2)]) {
      expect(measure(mesh)).toBeCloseTo(measure(curved), 13);
      for (const cell of range(Math.min(mesh.cellCount, 50))) {
        // The same child of the straight mesh gives the point that the map should be applied to.
        const corners = verticesOf(mesh, cell)
          .map((v) => locate(curved, vertex(mesh, v))!)
          .map((at) => mapped(straight, at.cell, at.reference).point);
        const middle = range(d).map((a) => corners.reduce((total, x) => total + x[a], 0) / corners.length);
        expect(distance(mapped(mesh, cell, centre(shape, d)).point, bend(middle))).toBeLessThan(1e-13);
        expect(locate(straight, middle)!.cell).toBe(parents[cell]);
      }
    }
  });

  test("grading toward a corner makes geometric layers", () => {
    let mesh = start(2);
    const corner = verticesWhere(mesh, (x) => x.every((t) => t === 0));
    const reach = () =>
      Math.max(
        ...cellsAt(mesh, corner[0]).flatMap((cell) =>
          verticesOf(mesh, cell).map((v) => Math.hypot(...vertex(mesh, v))),
        ),
      );
    const [before, layers] = [reach(), d < 3 ? 30 : 4];
    for (let layer = 0; layer < layers; layer++) mesh = gradeToward(mesh, corner, 0.1).mesh;
    expectConforming(mesh);
    expect(reach() / before / 0.1 ** layers).toBeCloseTo(1, 12);
    expect(measure(mesh)).toBeCloseTo(1, 13);
    expect(range(mesh.cellCount).every((cell) => isAffine(mesh, cell))).toBe(true);
  });
});

test.each(["cube", "simplex"] as const)(
  "%s: grading toward an edge leaves the edge whole, across a period too",
  (shape) => {
    let mesh = joinFaces(unevenBox(shape, 3), "z-min", "z-max");
    const onEdge = () => verticesWhere(mesh, ([x, y]) => x === 0 && y === 0);
    const edge = onEdge();
    for (let layer = 0; layer < 3; layer++) mesh = expectNested(mesh, gradeToward(mesh, edge, 0.15));
    expect(onEdge()).toEqual(edge);
    const touching = edge
      .flatMap((v) => cellsAt(mesh, v))
      .flatMap((cell) => verticesOf(mesh, cell).map((v) => vertex(mesh, v)));
    expect(Math.max(...touching.flatMap(([x, y]) => [x, y]))).toBeLessThan(0.15 ** 3);
  },
);

test("grading cuts exactly the edges with one end in the set", () => {
  const mesh = unevenBox("simplex", 3);
  const chosen = [0, 5, 11];
  const { ofCell } = entities(mesh, 1);
  const cut = ofCell.filter(
    (_, at) =>
      mesh.cell.entities[1][at % 6].filter((v) => chosen.includes(verticesOf(mesh, Math.floor(at / 6))[v])).length ===
      1,
  );
  expect(gradeToward(mesh, chosen, 0.25).mesh.vertexCount).toBe(mesh.vertexCount + new Set(cut).size);
  expect([...gradeToward(interval([0, 1, 2]), [1], 0.25).mesh.coordinates]).toEqual([0, 1, 2, 0.75, 1.25]);
});

test("a sheet is cut from both sides when both ask", () => {
  const { mesh } = gradeToward(unitBox("cube", 2), [0, 3], 0.25);
  expect([...new Set(mesh.coordinates)].sort()).toEqual([0, 0.25, 0.75, 1]);
  expect(mesh.cellCount).toBe(9);
  expect(gradeToward(unitBox("cube", 2), [0, 3], 0.5).mesh.cellCount).toBe(4);
});

test.each([2, 3, 4])("uniform refinement keeps Kuhn simplices of %i dimensions Kuhn", (d) => {
  let mesh = shuffleVertices(unitBox("simplex", d));
  for (let level = 0; level < 6 - d; level++) mesh = refine(mesh).mesh;
  expect(worstShape(mesh)).toBeCloseTo(d ** (-d / 2), 13);
});

test.each([2, 3, 4])("bisection toward a point in %i dimensions stays local and keeps its shapes", (d) => {
  let mesh = transformMesh(unitBox("simplex", d), (x) => x.map((t, a) => t + 0.17 * x[(a + 1) % d] * (1 + t)));
  const [initial, counts] = [worstShape(mesh), [] as number[]];
  for (let level = 0; level < 12; level++) {
    mesh = refine(mesh, cellsAt(mesh, 0)).mesh;
    counts.push(mesh.cellCount);
  }
  expectConforming(mesh);
  expect(worstShape(mesh)).toBeGreaterThan(initial / 2 ** (d - 1));
  expect(counts[11] - counts[10]).toBeLessThan(1.5 * (counts[6] - counts[5]));
});

test("regions and inner boundaries pass to the children", () => {
  const coarse = createMesh({
    coordinates: [
      [0, 0],
      [1, 0],
      [0, 1],
      [1, 1],
    ],
    cells: [
      [0, 1, 2],
      [1, 2, 3],
    ],
    regions: { upper: [1] },
    boundaries: { cut: [[1, 2]] },
  });
  const { mesh, parents } = refine(coarse, [0]);
  expect([...mesh.regions.get("upper")!]).toEqual(range(mesh.cellCount).filter((cell) => parents[cell] === 1));
  expect(sideArea(mesh, "cut")).toBeCloseTo(Math.SQRT2, 14);
  expect(refine(coarse, []).mesh.cells).toEqual(coarse.cells);
});

test("refinement stops with an error where double precision ends", () => {
  for (const start of [
    interval([1, 2]),
    polygon({
      points: [
        [1, 1],
        [2, 1.3],
        [1.2, 2],
      ],
    }),
  ]) {
    expect(() => range(30).reduce((mesh) => gradeToward(mesh, [0], 0.1).mesh, start)).toThrow(LimitError);
  }
  expect(() => refine(interval([1, 2]), [1])).toThrow(/from 0 to 0, but it is 1/);
  expect(() => gradeToward(interval([1, 2]), [0], 1)).toThrow(/between 0 and 1/);
});
