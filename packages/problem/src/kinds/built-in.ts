import type { KindResult } from "../registry/kind.ts";
import { Registry } from "../registry/registry.ts";
import type { SweepResult } from "../sweep/types.ts";
import { amplitude } from "./amplitude/kind.ts";
import { bosons } from "./bosons/kind.ts";
import { eigen } from "./eigen/kind.ts";
import { electronHydrogen } from "./electron-hydrogen/kind.ts";
import { evolution } from "./evolution/kind.ts";
import { fusion } from "./fusion/kind.ts";
import { neutronDeuteron } from "./neutron-deuteron/kind.ts";
import { nucleonNucleon } from "./nucleon-nucleon/kind.ts";
import { optical } from "./optical/kind.ts";
import { resonance } from "./resonance/kind.ts";
import { scattering } from "./scattering/kind.ts";
import { source } from "./source/kind.ts";
import { threeBody } from "./three-body/kind.ts";
import { trinucleon } from "./trinucleon/kind.ts";
import { twoBody } from "./two-body/kind.ts";
import { twoCenter } from "./two-center/kind.ts";

const KINDS = [
  eigen,
  source,
  scattering,
  resonance,
  evolution,
  twoCenter,
  threeBody,
  fusion,
  twoBody,
  amplitude,
  nucleonNucleon,
  optical,
  neutronDeuteron,
  electronHydrogen,
  bosons,
  trinucleon,
];

/** The solver's result, with the kind of problem that the file stated; or the results of a sweep. */
export type ProblemResult = KindResult<(typeof KINDS)[number]> | SweepResult;

export const BUILT_IN = new Registry(KINDS);
