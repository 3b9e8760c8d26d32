import { Argument, remember } from "@kantor/base/public";
import { argonne } from "./argonne.ts";
import { localForce } from "./local.ts";
import { momentumForce } from "./momentum.ts";
import { soft } from "./soft.ts";
import { FORCE_NAMES, type PairChannel, type PairForce } from "./types.ts";

/** ħ²/m of the nucleon, in MeV fm². */
export const NUCLEON_KINETIC = 41.47;

const named = new Map<string, PairForce>();

function namedForce(name: Argument, channel: PairChannel): PairForce {
  const value = name.keyword(FORCE_NAMES);
  return remember(named, `${value} ${channel.pair} ${channel.isospin}`, () =>
    value === "av18" ? localForce(new Argument(argonne(channel))) : momentumForce(new Argument(soft(channel))),
  );
}

function sumOf(parts: readonly PairForce[]): PairForce {
  const own = new Float64Array(6);
  return {
    range: Math.max(...parts.map(({ range }) => range)),
    momentum: Math.max(...parts.map(({ momentum }) => momentum)),
    coefficients(outgoing, incoming, cosine, target) {
      target.fill(0, 0, 6);
      for (const part of parts) {
        part.coefficients(outgoing, incoming, cosine, own);
        for (let j = 0; j < 6; j++) target[j] += own[j];
      }
    },
  };
}

/** Checks a `NucleonForce` in one channel. */
export function checkForce(force: Argument, channel: PairChannel): PairForce {
  const { value, path } = force;
  const given = typeof value === "function" ? new Argument(value(channel), path) : force;
  if (typeof given.value === "string") return namedForce(given, channel);
  if (typeof given.value !== "object")
    given.expected('a name such as "av18", or a set of the keys base, local, momentum');
  const [base, local, momentum] = ["base", "local", "momentum"].map((key, _, keys) => given.allow(keys).optional(key));
  const parts = [base && namedForce(base, channel), local && localForce(local), momentum && momentumForce(momentum)]
    .filter((part) => part !== undefined)
    .filter((part) => part.momentum > 0);
  if (parts.length === 0) return { ...sumOf([]), range: 1, momentum: 1 };
  return parts.length === 1 ? parts[0] : sumOf(parts);
}
