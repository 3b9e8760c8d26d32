import { reportSweep } from "../sweep/result.ts";
import type { SweepResult } from "../sweep/types.ts";
import { amplitude } from "./amplitude.ts";
import { bosons } from "./bosons.ts";
import { eigen } from "./eigen.ts";
import { electronHydrogen } from "./electron-hydrogen.ts";
import { evolution } from "./evolution.ts";
import { fusion } from "./fusion.ts";
import type { Kind, Outcome, Report } from "./kind.ts";
import { neutronDeuteron } from "./neutron-deuteron.ts";
import { nucleonNucleon } from "./nucleon-nucleon.ts";
import { optical } from "./optical.ts";
import { resonance } from "./resonance.ts";
import { scattering } from "./scattering.ts";
import { source } from "./source.ts";
import { threeBody } from "./three-body.ts";
import { trinucleon } from "./trinucleon.ts";
import { twoBody } from "./two-body.ts";
import { twoCenter } from "./two-center.ts";

const table = {
  eigen,
  source,
  scattering,
  resonance,
  evolution,
  "two-center": twoCenter,
  "three-body": threeBody,
  fusion,
  "two-body": twoBody,
  amplitude,
  "nucleon-nucleon": nucleonNucleon,
  optical,
  "neutron-deuteron": neutronDeuteron,
  "electron-hydrogen": electronHydrogen,
  bosons,
  trinucleon,
};
type Table = typeof table;

/** The solver's result, with the kind of problem that the file stated; or the results of a sweep. */
export type ProblemResult =
  { [Name in keyof Table]: ReturnType<Table[Name]["solve"]> & { readonly problem: Name } }[keyof Table] | SweepResult;

export const KINDS: Readonly<Record<string, Kind<Outcome>>> = table;

export const reportOf = (result: ProblemResult): Report =>
  result.problem === "sweep" ? reportSweep(result) : KINDS[result.problem].report(result);
