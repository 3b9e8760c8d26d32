/*
 * The scattered part R of a packet that comes along z obeys i ∂R/∂t = q² R + V R + ∫ dp V(q, p) a(p) exp(-i p² t), from R = 0
 * (Holz and Glöckle 1988). It is followed at complex momenta where the potential allows. What V R sends into the real
 * momentum k, summed over time, is 2π a(k) (T − V) / (dθ/dk).
 */
import { range, reportProgress } from "@kantor/base/public";
import { complexMatrix, complexProduct, type ComplexMatrix } from "@kantor/linalg/public";
import { complex, type Complex } from "@kantor/numerics/public";
import { norm } from "../../dense.ts";
import type { Potential } from "../potential/types.ts";
import { Directions, SCALAR_SECTORS } from "./directions.ts";
import { scalarForce, scalarInteraction } from "./interaction.ts";
import { drivingTerm, forceMoments, kernelMatrix, type SampledForce } from "./kernel.ts";
import { stepper } from "./march.ts";
import type { PacketPlan } from "./packet-plan.ts";
import type { AmplitudeGrid } from "./plan.ts";
import type { Rescattering } from "./stationary.ts";

const { polar, times } = complex;

/** The real and the imaginary part of V between momenta that are real unless the potential is a sum of Yukawa terms. */
function continued(potential: Potential, kinetic: number, momenta: readonly Complex[]): (SampledForce | undefined)[] {
  const yukawa = potential.kind === "local" && momenta.some(([, im]) => im !== 0) && potential.yukawa;
  if (!yukawa) return [scalarInteraction(potential, kinetic).between(momenta.map(([re]) => re)), undefined];
  return [0, 1].map((part) =>
    scalarForce((row, column, cosine) => {
      const a = momenta[row];
      const b = momenta[column];
      const x = a[0] - b[0];
      const y = a[1] - b[1];
      const re = x * x - y * y + 2 * (1 - cosine) * (a[0] * b[0] - a[1] * b[1]);
      const im = 2 * x * y + 2 * (1 - cosine) * (a[0] * b[1] + a[1] * b[0]);
      let total = 0;
      for (const { strength, decay } of yukawa) {
        const shifted = re + decay * decay;
        total += (strength * (part ? -im : shifted)) / (shifted * shifted + im * im);
      }
      return total / (2 * Math.PI ** 2 * kinetic);
    }),
  );
}

/** A matrix from a function that gives its parts; the imaginary part may be missing. */
function fromParts<T>(rows: number, parts: readonly (T | undefined)[], make: (part: T) => Float64Array): ComplexMatrix {
  const re = make(parts[0]!);
  return { rows, columns: re.length / rows, re, im: parts[1] ? make(parts[1]) : new Float64Array(re.length) };
}

/** From V among the momenta, with k last: H = q² − q₀² + V q² dq among the others, and the rows of V q² dq that lead to k. */
function split(kernel: ComplexMatrix, plan: PacketPlan, half: number): [ComplexMatrix, ComplexMatrix] {
  const [{ points, weights }, size] = [plan.mesh(), plan.count * half];
  const all = complexMatrix(size + half, size);
  const volumes = Array.from(points, (q, b) => polar(weights[b] * q * q, -3 * plan.tilt));
  for (let i = 0, at = 0; i < size + half; i++) {
    for (let j = 0, from = i * (size + half); j < size; j++, at++, from++) {
      const volume = volumes[Math.floor(j / half)];
      all.re[at] = kernel.re[from] * volume[0] - kernel.im[from] * volume[1];
      all.im[at] = kernel.re[from] * volume[1] + kernel.im[from] * volume[0];
    }
    if (i >= size) continue;
    const [re, im] = polar(points[Math.floor(i / half)] ** 2, -2 * plan.tilt);
    all.re[i * (size + 1)] += re - plan.packet.momentum ** 2;
    all.im[i * (size + 1)] += im;
  }
  const rows = (from: number, count: number): ComplexMatrix => {
    const [re, im] = [all.re, all.im].map((part) => part.subarray(from * size, (from + count) * size));
    return { rows: count, columns: size, re, im };
  };
  return [rows(0, size), rows(size, half)];
}

/** Real momenta of the packet, so close that the sum over them does not repeat while the packet passes. */
function packetNodes({ packet, arrival }: PacketPlan): { nodes: number[]; spacing: number } {
  const count = Math.ceil((packet.spread * packet.front(2.2 * arrival)) / Math.PI);
  const spacing = (2 * packet.spread) / count;
  return { nodes: range(count).map((j) => packet.momentum - packet.spread + (j + 0.5) * spacing), spacing };
}

/** `sources` has V from each of the packet's nodes as a row. */
function march(kernel: ComplexMatrix, sources: ComplexMatrix, k: number, plan: PacketPlan): [ComplexMatrix, number] {
  const { packet, arrival, horizon, neglect } = plan;
  const [size, { nodes, spacing }] = [sources.columns, packetNodes(plan)];
  const [hamiltonian, outlet] = split(kernel, plan, kernel.rows - size);
  const advance = stepper(hamiltonian, packet.step);
  const phases = complexMatrix(2 * arrival, nodes.length);
  const scale = (spacing * packet.speed(k)) / (2 * Math.PI * packet.amplitude(k));
  for (let n = -arrival, at = 0; n < arrival; n++)
    for (const p of nodes) [phases.re[at], phases.im[at++]] = polar(scale * packet.amplitude(p), -n * packet.turn(p));
  const driving = complexProduct(phases, sources);

  const [state, total] = [complexMatrix(size, 1), complexMatrix(outlet.rows, 1)];
  let [before, peak] = [[] as number[], 0];
  const rests: number[] = [];
  for (let n = -arrival; n < horizon; n++) {
    if (n % 50 === 0) reportProgress(`time steps for ${size} unknowns`, Math.min(1, (n + arrival) / (3 * arrival)));
    const [re, im] = [driving.re, driving.im].map((part) =>
      part.subarray((n + arrival) * size, (n + arrival + 1) * size),
    );
    const sent = complexProduct(outlet, advance(state, n < arrival ? { ...state, re, im } : undefined));
    const turn = polar(1, n * packet.turn(k));
    const now = range(outlet.rows).flatMap((i) => times(turn, [sent.re[i], sent.im[i]]));
    now.forEach((value, at) => ((at % 2 ? total.im : total.re)[at >> 1] += value));
    // What is still to come, if it falls off as a geometric series. A resonance at k makes that large.
    const [length, change] = [norm(now), norm(now.map((value, at) => value - (before[at] ?? 0)))];
    rests.push(length && length * Math.max(1, length / change));
    [before, peak] = [now, Math.max(peak, length)];
    if (n >= arrival && Math.max(...rests.slice(-4)) <= 0.1 * neglect * peak) break;
  }
  return [total, 2 * Math.max(...rests.slice(-4)) + 0.1 * neglect * peak];
}

/** T − V at the momentum k, in its even and its odd part. */
export function marchPacket(
  potential: Potential,
  kinetic: number,
  k: number,
  grid: AmplitudeGrid,
  plan: PacketPlan,
): Rescattering[] {
  const { half, samples } = grid;
  const { count } = plan;
  const directions = new Directions(half);
  const ray = Array.from(plan.mesh().points, (q) => polar(q, -plan.tilt));
  const { nodes } = packetNodes(plan);
  const forces = continued(potential, kinetic, [...ray, ...[k, ...nodes].map((p): Complex => [p, 0])]);
  const moments = forces.map((force) => force && forceMoments(force, count + 1, directions.rings, samples));
  return SCALAR_SECTORS.map((sector) => {
    const rings = directions.ringIntegrals(sector, 1);
    const kernel = fromParts((count + 1) * half, moments, (part) => kernelMatrix([part], [rings], half));
    const sources = fromParts(nodes.length, forces, (force) => {
      const rows = new Float64Array(nodes.length * count * half);
      nodes.forEach((_, j) => rows.set(drivingTerm(force, count, count + 1 + j, directions, sector), j * count * half));
      return rows;
    });
    const [{ re, im }, error] = march(kernel, sources, k, plan);
    return { at: (x) => directions.interpolate(x, sector.parities, re, im), error };
  });
}
