import { dot } from "@kantor/base/public";
import { complexMatrix, solveDense } from "@kantor/linalg/public";
import { complex, type Complex } from "@kantor/numerics/public";
import { product } from "../../dense.ts";
import { mass, stiffness, type Line } from "./line.ts";
import type { NeutronDeuteronModel } from "./model.ts";
import { sineTransform } from "./transform.ts";
import type { NeutronDeuteronResult } from "./types.ts";

/** The solved equations in the strip. */
export interface Strip {
  readonly model: NeutronDeuteronModel;
  readonly x: Line;
  readonly y: Line;
  /** φ at the nodes. */
  readonly deuteron: Float64Array;
  /** For each component, ∫ V u v dx over the strip's basis. */
  readonly potentials: readonly Float64Array[];
  /** For each component, Σⱼ Bᵢⱼ P Uⱼ as [real or imaginary][y node][x node]. */
  readonly exchanged: readonly Float64Array[];
}

/** ∬ f(x) sin(py) Vᵢ(x) Σⱼ Bᵢⱼ P Uⱼ dx dy, for real f at the nodes. */
function overlap(strip: Strip, component: number, f: Float64Array, p: number): Complex {
  const { model, x, y } = strip;
  const weighted = product(x.stripSize, 1, x.stripSize, strip.potentials[component], f);
  const source = product(2 * y.stripSize, 1, x.stripSize, strip.exchanged[component], weighted);
  const [real, imaginary] = [0, 1].map((part) => y.interpolate(source.subarray(part * y.stripSize)));
  const values = Array.from(real, (re, q): Complex => [re, imaginary[q]]);
  return sineTransform({ ...y.stripRule(), values }, p, model.energy > 0 ? Math.sqrt(model.energy) : undefined);
}

/** 1 + 2ia, where a is -1/q times the overlap with φ(x) sin qy. */
export function elasticElement(strip: Strip): Complex {
  const { momentum } = strip.model;
  const [re, im] = complex.scaled(overlap(strip, 0, strip.deuteron, momentum), -2 / momentum);
  return [1 - im, re];
}

/** The pair's wave exp(iδ) sin(px + δ), as a factor times real values at the nodes. */
function pairWave(x: Line, hamiltonian: Float64Array, masses: Float64Array, p: number): [Complex, Float64Array] {
  const n = x.stripSize;
  const matrix = hamiltonian.map((entry, at) => entry - p * p * masses[at]);
  // u(0) = 0, and u' - ipu = p exp(-ipx) at the strip's edge.
  const system = { ...complexMatrix(n, n), re: matrix };
  matrix.fill(0, 0, n)[0] = 1;
  system.im[n * n - 1] = -p;
  const right = complexMatrix(n, 1);
  [right.re[n - 1], right.im[n - 1]] = complex.polar(p, -p * x.edges[x.strip]);
  const { re, im } = solveDense(system, right);
  const factor = complex.polar(1, Math.atan2(2 * dot(re, im), dot(re, re) - dot(im, im)) / 2);
  return [factor, re.map((value, i) => value * factor[0] + im[i] * factor[1])];
}

/** Aᵢ(θ) = √(2/πk) exp(iπ/4) times the overlap with the pair's wave at k cos θ and sin(ky sin θ). */
export function breakupAmplitudes(strip: Strip, degrees: readonly number[]): Complex[][] {
  const k = Math.sqrt(strip.model.energy);
  const front = complex.polar(Math.sqrt(2 / (Math.PI * k)), Math.PI / 4);
  const [kinetic, masses] = [stiffness, mass].map((form) => strip.x.matrix(form));
  return strip.potentials.map((potential, component) => {
    const hamiltonian = kinetic.map((entry, at) => entry + potential[at]);
    return degrees.map((angle): Complex => {
      if (angle === 0 || angle === 90) return [0, 0];
      const theta = (angle * Math.PI) / 180;
      const [factor, values] = pairWave(strip.x, hamiltonian, masses, k * Math.cos(theta));
      return [front, factor, overlap(strip, component, values, k * Math.sin(theta))].reduce(complex.times);
    });
  });
}

type ElasticWave = NeutronDeuteronResult["elasticWave"];

/** ∫ φ U dx at the nodes of the first half of the strip, for U = φ sin qy - `wave`. */
export function elasticWave({ model, x, y, deuteron }: Strip, wave: readonly Float64Array[]): ElasticWave {
  const weighted = new Float64Array(x.nodes.length);
  for (const [i, j, value] of x.entries(mass, x.real)) weighted[i] += value * deuteron[j];
  const distances = Array.from(y.nodes.filter((place) => place < y.edges[y.strip] / 2));
  const values = distances.map((place, j): Complex => {
    const [re, im] = wave.map((own) => dot(weighted, own.subarray(j * x.nodes.length)));
    return [Math.sin(model.momentum * place) - re, -im];
  });
  return { distances, values };
}
