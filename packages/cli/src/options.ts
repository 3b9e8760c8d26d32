import { InvalidArgumentError } from "commander";

export interface RunOptions {
  readonly json?: boolean;
  readonly set?: [name: string, formula: string][];
  readonly out?: string[];
  readonly figure?: string[];
  readonly functions?: string[];
  readonly curves?: string[];
  readonly points?: number;
  readonly plugin?: string[];
  readonly threads?: number;
  readonly memory?: number;
  readonly save?: string | false;
  readonly on?: "local" | "slurm";
  readonly partition?: string;
  readonly time?: string;
  readonly tasks?: number;
  readonly sbatch?: string[];
}

/** Gathers the values of an option that may be given many times. */
export function collect<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

export function parseAssignment(text: string): [name: string, formula: string] {
  const [, name, formula] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Write NAME=VALUE, as in --set depth=50.");
  return [name.trim(), formula];
}

export function parseCount(least: number, most = Infinity): (text: string) => number {
  const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
  return (text) => {
    if (/^\d{1,9}$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Write a whole number ${range}.`);
  };
}

export const parsePort = parseCount(0, 65535);

export function parseBytes(text: string): number {
  const [, size, prefix] = /^(\d{1,9}(?:\.\d+)?) ?([KMGT])(?:i?B)?$/i.exec(text) ?? [];
  if (!(Number(size) > 0)) throw new InvalidArgumentError("Write a size with its unit, as in 512M or 8G.");
  return Math.ceil(Number(size) * 1024 ** (1 + "KMGT".indexOf(prefix.toUpperCase())));
}

export function parseTime(text: string): string {
  if (/^(\d+-)?\d+(:\d+){0,2}$/.test(text)) return text;
  throw new InvalidArgumentError("Write minutes, HOURS:MINUTES:SECONDS or DAYS-HOURS, as in 30, 2:00:00 or 1-12.");
}

export function parseLongOption(text: string): string {
  if (/^--[a-z]/.test(text)) return text;
  throw new InvalidArgumentError("Write one long option of sbatch, as in --sbatch=--account=physics.");
}
