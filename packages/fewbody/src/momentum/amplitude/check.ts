import type { Argument } from "@kantor/base/public";
import { boundedList } from "../../options.ts";
import type { WavePacket } from "./types.ts";

const MOST_ANGLES = 2000;

/** The momentum of a positive energy. */
export function checkMomentum(energy: Argument, kinetic: number, range: number): number {
  const k = Math.sqrt(energy.positive() / kinetic);
  if (k * range > 1e-12 && k * range < 1e12) return k;
  energy.fail(
    `The momentum is ${k}, but the range of the force is about ${range}. Check the units of energy and kinetic.`,
  );
}

/** A list of numbers within bounds. */
export const checkAngles = (angles: Argument, least: number, most: number): number[] =>
  boundedList(angles, 1, MOST_ANGLES, `numbers from ${least} to ${most}`).map((angle) => angle.number(least, most));

/** The option `packet`. It must hold the momentum k, and next to nothing that stands still. */
export function checkPacket(options: Argument, k: number, tolerance: number): WavePacket {
  const packet = options.optional("packet")?.allow(["momentum", "width"]);
  if (!packet) return {};
  if (options.at("method").value !== "packet") packet.fail('packet is given, so the method must be "packet".');
  const [momentum = k, width] = ["momentum", "width"].map((key) => packet.optional(key)?.positive());
  const depth = -Math.log(tolerance);
  const offset = (width ?? (2 * Math.sqrt(2 * depth)) / momentum) * Math.abs(k - momentum);
  if (offset > 5 || Math.abs(k - momentum) > 0.8 * momentum)
    packet.fail(`The packet holds next to nothing of the momentum ${k}. Move its momentum nearer, or lower its width.`);
  const least = Math.sqrt((2 * depth) / ((0.85 * momentum) ** 2 - (k - momentum) ** 2));
  if (width === undefined || width >= least) return { momentum, width };
  const cure = `At this tolerance it must be at least ${(1.01 * least).toPrecision(3)}.`;
  return packet.at("width").fail(`packet.width is ${width}, so short that a part of the packet hardly moves. ${cure}`);
}
