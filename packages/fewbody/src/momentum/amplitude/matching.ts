/*
 * Forward and backward propagation on a line (Holz and Glöckle 1988). The incoming packet is marched forward to the time 0,
 * and packets times polynomials, leaving to either side, are marched back to it. The combination of these that matches
 * the first is the packet times t(q) to the right and r(q) to the left.
 */
import { Argument, checkAccuracy, range, reportProgress } from "@kantor/base/public";
import { complexMatrix, complexProduct, denseBytes, type ComplexMatrix } from "@kantor/linalg/public";
import { complex, convergeSequence, type Complex, type Pass, type Step } from "@kantor/numerics/public";
import type { Quadrature } from "../mesh.ts";
import { checkKinetic } from "../potential/check.ts";
import type { Element } from "../potential/partial-wave.ts";
import { transfersBeyond } from "./demands.ts";
import { scalarForce } from "./interaction.ts";
import type { SampledForce } from "./kernel.ts";
import { Packet, stepper } from "./march.ts";
import { depthAt } from "./packet-plan.ts";
import { joinedMesh } from "./plan.ts";
import type { LineSystem, MatchingOptions, MatchingResult } from "./types.ts";

const { plus, polar, scaled } = complex;

const LEVELS = 7;

/** The first `count` Hermite functions at x, orthonormal on the line. */
function hermiteFunctions(count: number, x: number): number[] {
  const values = [Math.exp((-x * x) / 2) / Math.PI ** 0.25];
  for (let n = 1; n < count; n++)
    values.push(Math.sqrt(2 / n) * x * values[n - 1] - Math.sqrt((n - 1) / n) * (values[n - 2] ?? 0));
  return values;
}

function match(potential: Element, packet: Packet, mesh: Quadrature, steps: number, orders: number): Pass {
  const momenta = [...mesh.points, ...mesh.points.map((q) => -q)];
  const n = momenta.length;
  const roots = momenta.map((_, i) => Math.sqrt(mesh.weights[i % (n / 2)]));
  const hamiltonian = complexMatrix(n, n);
  momenta.forEach((q, i) => {
    momenta.forEach((p, j) => (hamiltonian.re[i * n + j] = roots[i] * potential(q, p) * roots[j]));
    hamiltonian.re[i * (n + 1)] += q * q - packet.momentum ** 2;
  });
  // H is real, so a packet that is marched back is the conjugate of one that is marched forward. The first is the incoming one.
  const states = complexMatrix(n, 2 * orders);
  momenta.forEach((q, i) => {
    hermiteFunctions(orders, packet.width * (Math.abs(q) - packet.momentum)).forEach((value, order) => {
      const at = 2 * orders * i + (q > 0 ? 0 : orders) + order;
      [states.re[at], states.im[at]] = polar(roots[i] * Math.sqrt(packet.width) * value, steps * packet.turn(q));
    });
  });
  const advance = stepper(hamiltonian, packet.step);
  for (let done = 0; done < steps; done++) advance(states);
  const column = (part: Float64Array): Float64Array => new Float64Array(n).map((_, i) => part[2 * orders * i]);
  const incoming: ComplexMatrix = { rows: 1, columns: n, re: column(states.re), im: column(states.im) };
  // The states stay orthonormal, so the match is a projection.
  const { re, im } = complexProduct(incoming, states);
  const centre = hermiteFunctions(orders, 0);
  const side = (first: number): Complex =>
    range(orders)
      .map((order) => scaled([re[first + order], im[first + order]], centre[order] / centre[0]))
      .reduce(plus);
  const [t, r] = [side(0), side(orders)];
  const defect = Math.abs(1 - [...t, ...r].reduce((total, part) => total + part * part, 0)) / 2;
  return { values: [...t, ...r], errors: [defect, defect, defect, defect] };
}

/** The amplitudes of transmission and reflection on a line, from wave packets, for a potential that may be nonlocal. */
export function matchPackets(system: LineSystem, options: MatchingOptions): MatchingResult {
  const line = new Argument(system).allow(["potential", "kinetic"]);
  const accuracy = checkAccuracy(options, 1e-6, ["energy"]);
  const [given, kinetic] = [line.at("potential"), checkKinetic(line)];
  if (typeof given.value !== "function") given.expected("a function of two momenta");
  const k = Math.sqrt(new Argument(options).at("energy").positive() / kinetic);
  function potential(q: number, p: number): number {
    const [value, swapped] = [system.potential(q, p), system.potential(p, q)];
    if (!Number.isFinite(value))
      given.fail(`potential is ${String(value)} at (${q}, ${p}), but it must be a finite number.`);
    if (Math.abs(value - swapped) > 1e-10 * Math.max(Math.abs(value), kinetic * k))
      given.fail(`potential is ${value} at (${q}, ${p}) and ${swapped} at (${p}, ${q}), but it must be symmetric.`);
    return value / kinetic;
  }
  potential(0.7 * k, -1.3 * k);
  reportProgress("choosing the grids");
  const between = (q: ArrayLike<number>): SampledForce => scalarForce((a, b) => potential(q[a], q[b]));
  const [scale, end] = transfersBeyond({ range: 100 / k, momentum: k, between }, k, [0.01, accuracy.tolerance / 1000]);

  function step(level: number): Step<Pass> | undefined {
    if (level >= LEVELS) return undefined;
    const [depth, growth] = [depthAt(Math.min(1e-3, accuracy.tolerance), level), 1.25 ** level];
    const orders = 2 * Math.ceil(depth / 4) + 1;
    // Polynomials make a packet wider.
    const wider = (Math.sqrt(2 * depth) + 0.35 * Math.sqrt(2 * orders)) ** 2 / 2;
    const packet = new Packet(k, Math.sqrt(2 * wider) * growth * Math.max(2.5 / k, 2 / scale), wider);
    const steps = packet.stepsToLeave((depth * growth) / scale);
    const outer = Math.ceil(1.5 * depth * growth);
    const counts = [outer, Math.ceil(0.55 * packet.spread * packet.front(steps) + depth), 2 * outer];
    const unknowns = 2 * (counts[0] + counts[1] + counts[2]);
    const mesh = (): Quadrature => joinedMesh(packet.edges, counts, Math.min(scale, 4 * k), (k + end) * growth);
    const solve = (): Pass => match(potential, packet, mesh(), steps, orders);
    return { unknowns, bytes: denseBytes(unknowns, true), solve };
  }

  const { best, errors, converged, reason, unknowns } = convergeSequence({ ...accuracy, step, floor: Math.SQRT1_2 });
  const [a, b, c, d] = best.values;
  const error = Math.max(Math.hypot(errors[0], errors[1]), Math.hypot(errors[2], errors[3]));
  return { converged, reason, unknowns, notes: [], transmissionAmplitude: [a, b], reflectionAmplitude: [c, d], error };
}
