export type Vector = readonly [x: number, y: number, z: number];

/** The values of named vectors. */
export type Vectors = Readonly<Record<string, Vector>>;

export const inner = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
