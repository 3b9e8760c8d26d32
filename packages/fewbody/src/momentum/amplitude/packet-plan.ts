import { denseBytes } from "@kantor/linalg/public";
import type { Quadrature } from "../mesh.ts";
import type { Potential } from "../potential/types.ts";
import { Packet } from "./march.ts";
import { joinedMesh, type AmplitudeGrid } from "./plan.ts";
import type { WavePacket } from "./types.ts";

/** One discretisation of the march. */
export interface PacketPlan {
  readonly packet: Packet;
  /** The packet meets the potential from step -arrival to step arrival, and the march ends by `horizon`. */
  readonly arrival: number;
  readonly horizon: number;
  /** The momenta are those of the mesh times exp(-i tilt). */
  readonly tilt: number;
  readonly count: number;
  mesh(): Quadrature;
  readonly bytes: number;
  /** The share of the amplitude at k that cutting the packet, or ending the march, may lose. */
  readonly neglect: number;
}

/** How far the packet falls before it is cut: by exp(-depth) from its value at the momentum of interest. */
export const depthAt = (tolerance: number, level: number): number =>
  Math.min(32, 2 - Math.log(tolerance) + 1.5 * level);

export function planPacket(
  potential: Potential,
  k: number,
  given: WavePacket,
  grid: AmplitudeGrid,
  level: number,
): PacketPlan {
  const depth = depthAt(Math.min(1e-2, grid.tolerance), level);
  const { momentum = k } = given;
  const width = given.width ?? (2 * Math.sqrt(2 * depth)) / momentum;
  const packet = new Packet(momentum, width, depth + (width * (k - momentum)) ** 2 / 2);
  const { spread } = packet;
  // The cosines resolve impact parameters up to 2·half/k, and the force is looked for no further out.
  const reach = potential.kind === "local" ? potential.reach(Math.exp(-depth)) : depth * potential.range;
  const arrival = packet.stepsToLeave(Math.min(reach, (6 * grid.half) / k + depth * potential.range));
  // On the real axis the mesh must resolve the wave that has left. Below it, that wave dies away; but the ray must pass
  // between the real momenta and the poles of the potential, at distance `decay` from them.
  const horizon = Math.ceil(arrival * 1.15 * 1.2 ** level);
  const onAxis = Math.ceil(0.5 * spread * packet.front(horizon) + depth);
  const decays = potential.kind === "local" ? potential.yukawa?.map(({ decay }) => decay) : undefined;
  const slope = decays ? Math.min(0.35, Math.min(...decays) / (2 * (momentum + spread))) : 0;
  const onRay = Math.ceil((0.6 * depth) / Math.asinh((slope * k) / spread) + 2 * level);
  const tilt = onRay < onAxis ? Math.asin(slope) : 0;
  const counts = [grid.count - grid.above, Math.min(onRay, onAxis), grid.above];
  const count = counts[0] + counts[1] + counts[2];
  const size = count * grid.half;
  return {
    packet,
    arrival,
    horizon: tilt ? 10 * horizon : horizon,
    tilt,
    count,
    mesh: () => joinedMesh(packet.edges, counts, grid.scale, grid.length),
    bytes: denseBytes(size + grid.half, true) + 16 * (2 * grid.half * count ** 2 + 4 * arrival * size) + 2 ** 23,
    neglect: packet.amplitude(momentum + spread) / packet.amplitude(k),
  };
}
