// The format of saved sweeps, which docs/sweeps.md promises: JSON Lines, a header and then one point a line.
import { isDeepStrictEqual } from "node:util";
import { InputError } from "@kantor/base";
import type { Sweep, SweepPoint } from "@kantor/problem";
import { version } from "../version.ts";
import { digest, type Inputs } from "./job.ts";

const FORMAT = "kantor-sweep";
const VERSION = 1;
const CHECK = ',"check":';

export const headerLine = (inputs: Inputs): string =>
  `${JSON.stringify({ format: FORMAT, version: VERSION, kantor: version, inputs })}\n`;

/** Closes an object with a checksum of its text so far, so that an altered number never passes as a result. */
const sealed = (text: string): string => `${text}${CHECK}"${digest(text).slice(0, 16)}"}`;

export const pointLine = (point: SweepPoint): string => `${sealed(JSON.stringify(point).slice(0, -1))}\n`;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function parse(line: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(line);
    return isRecord(value) ? value : {};
  } catch {
    return {};
  }
}

/** What has changed since a file was written, in words; undefined if the line is no header. */
export function changesSince(line: string, inputs: Inputs, path: string): string[] | undefined {
  const { format, version, inputs: saved } = parse(line);
  if (format !== FORMAT) return undefined;
  if (typeof version === "number" && version > VERSION) {
    throw new InputError(
      `${path} is a saved sweep of format ${version}, but this Kantor reads only up to format ${VERSION}. ` +
        "Update Kantor, or name another folder with --save.",
    );
  }
  if (version !== VERSION || !isRecord(saved) || !isRecord(saved.files)) return undefined;
  const { files } = saved;
  const same = (key: keyof Inputs): boolean => isDeepStrictEqual(saved[key], inputs[key]);
  return [
    ...(same("problem") ? [] : ["the problem file"]),
    ...Object.keys(inputs.files).filter((name) => files[name] !== inputs.files[name]),
    ...(same("plugins") ? [] : ["the plugins"]),
    ...(same("set") ? [] : ["--set"]),
  ];
}

/** The point on a line, unless the line is damaged or the point is none of this sweep's. */
export function parsePoint(line: string, sweep: Sweep): SweepPoint | undefined {
  if (line !== sealed(line.slice(0, line.lastIndexOf(CHECK)))) return undefined;
  const { check, ...point } = parse(line) as unknown as SweepPoint & { check: string };
  const isOnGrid = Number.isInteger(point.index) && point.index >= 0 && point.index < sweep.count;
  return isOnGrid && JSON.stringify(point.let) === JSON.stringify(sweep.at(point.index)) ? point : undefined;
}
