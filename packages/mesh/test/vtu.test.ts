import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { transformMesh, meshToVtu, type Mesh } from "../src/index.ts";
import { distance, kinds, mapped, range, unevenBox, unitBox } from "./laws.ts";

const READ = `
import json, sys, meshio
meshes = [meshio.read(path) for path in sys.argv[1:]]
print(json.dumps([{
    "points": mesh.points.tolist(),
    "type": mesh.cells[0].type,
    "cells": mesh.cells[0].data.tolist(),
    "fields": {name: values.tolist() for name, values in mesh.point_data.items()},
} for mesh in meshes]))
`;

function readWithMeshio(
  texts: string[],
): { points: number[][]; type: string; cells: number[][]; fields: Record<string, number[] & number[][]> }[] {
  const folder = mkdtempSync(join(tmpdir(), "kantor-vtu-"));
  try {
    const paths = texts.map((_, i) => join(folder, `${i}.vtu`));
    paths.forEach((path, i) => writeFileSync(path, texts[i]));
    return JSON.parse(
      execFileSync("/usr/bin/python3", ["-c", READ, ...paths], { encoding: "utf8", maxBuffer: 2 ** 26 }),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const fieldOf = (mesh: Mesh, name: string, f: (x: number[]) => number | number[]) => ({
  name,
  evaluate: (cell: number, reference: Float64Array) =>
    Float64Array.from(
      range(reference.length / mesh.dimension).flatMap((q) =>
        f(mapped(mesh, cell, reference.subarray(q * mesh.dimension)).point),
      ),
    ),
});

test("meshio reads back curved cells, scalar and vector fields, and awkward names", () => {
  const name = `ψ <1> & "a" 'b'\n]]>`;
  const meshes = kinds
    .filter(({ d }) => d < 4)
    .map(({ shape, d }) => transformMesh(unevenBox(shape, d), (x) => x.map((t) => t + x[0] ** 2 / 3), { degree: 2 }));
  const texts = meshes.map((mesh) =>
    meshToVtu(mesh, {
      degree: 4,
      fields: [fieldOf(mesh, name, (x) => Math.hypot(...x)), fieldOf(mesh, "pair", ([x]) => [x, -x])],
    }),
  );
  const read = readWithMeshio(texts);
  expect(
    read.map(({ type, cells }) => `${type.replace("VTK_LAGRANGE_", "")} ${cells.length} ${cells[0].length}`),
  ).toEqual(["CURVE 2 5", "QUADRILATERAL 4 25", "HEXAHEDRON 8 125", "CURVE 2 5", "TRIANGLE 8 15", "TETRAHEDRON 48 35"]);
  for (const { points, fields } of read) {
    expect(
      distance(
        fields[name],
        points.map((x) => Math.hypot(...x)),
      ),
    ).toBeLessThan(1e-13);
    expect(
      distance(
        fields.pair.flat(),
        points.flatMap(([x]) => [x, -x]),
      ),
    ).toBe(0);
  }
});

test("cells are positively oriented, with their nodes in VTK's order", () => {
  const [tetrahedra, square] = readWithMeshio([
    meshToVtu(unevenBox("simplex", 3), { degree: 2 }),
    meshToVtu(unitBox("cube", 2), { degree: 3 }),
  ]);
  for (const cell of tetrahedra.cells) {
    const points = cell.map((n) => tetrahedra.points[n]);
    const [u, v, w] = [1, 2, 3].map((n) => points[n].map((x, a) => x - points[0][a]));
    expect(
      u.reduce((det, x, a) => det + x * (v[(a + 1) % 3] * w[(a + 2) % 3] - v[(a + 2) % 3] * w[(a + 1) % 3]), 0),
    ).toBeGreaterThan(0);
    const middles = ["01", "12", "20", "03", "13", "23"].flatMap(([i, j]) =>
      points[+i].map((x, a) => (x + points[+j][a]) / 2),
    );
    expect(distance(points.slice(4).flat(), middles)).toBeLessThan(1e-15);
  }
  expect(square.points.map(([x, y]) => `${Math.round(3 * x)}${Math.round(3 * y)}`).join(" ")).toBe(
    "00 30 33 03 10 20 31 32 13 23 01 02 11 21 12 22",
  );
});

test("what the format cannot hold is refused", () => {
  const mesh = unitBox("cube", 2);
  const field = fieldOf(mesh, "u", () => 1);
  expect(() => meshToVtu(unitBox("cube", 4))).toThrow(/at most three dimensions/);
  expect(() => meshToVtu(mesh, { fields: [field, field] })).toThrow(/Two fields/);
  expect(() => meshToVtu(mesh, { fields: [{ ...field, name: "a\0" }] })).toThrow(/control characters/);
  expect(() => meshToVtu(mesh, { fields: [fieldOf(mesh, "u", () => NaN)] })).toThrow(
    /"u" is not a finite number.*cell 0/,
  );
  expect(() => meshToVtu(mesh, { fields: [{ name: "u", evaluate: () => [1] }] })).toThrow(/1 values for the 4 points/);
  expect(() => meshToVtu(unitBox("cube", 3, 10), { degree: 40 })).toThrow(/Lower its degree/);
});
