import { Argument, checkAccuracy, reportProgress } from "@kantor/base/public";
import { checkKinetic, unitNotes } from "../../momentum/potential/check.ts";
import { solveMany, solveTwo } from "./integro-differential.ts";
import { checkPair } from "./pair.ts";
import type { BosonsOptions, BosonsResult, BosonsSystem } from "./types.ts";
import { solveVector } from "./vector/solve.ts";

const MOST_BOSONS = 10_000;
const MOST_LEVELS = 20;

/** The lowest levels of identical bosons with a pair force. Check `converged`: an unbound system has no values. */
export function solveBosons(system: BosonsSystem, options: BosonsOptions = {}): BosonsResult {
  const given = new Argument(system).allow(["count", "potential", "kinetic"]);
  const accuracy = checkAccuracy(options, options?.method === "faddeev" ? 1e-4 : 1e-6, ["method", "levels"]);
  const chosen = new Argument(options);
  const bosons = given.at("count").whole(2, MOST_BOSONS);
  const method = chosen.optional("method")?.keyword(["idea", "side", "faddeev"] as const) ?? "idea";
  const asked = chosen.optional("levels");
  const levels = asked?.whole(1, MOST_LEVELS) ?? 1;
  if (method === "faddeev") {
    if (bosons !== 3)
      given.at("count").fail(`The method faddeev is for 3 bosons, but count is ${bosons}. Take the method idea.`);
    if (levels > 1)
      asked!.fail("The method faddeev gives the ground state only. Leave out levels, or take the method idea.");
    return solveVector(given, accuracy);
  }
  const pair = checkPair(given.at("potential"), checkKinetic(given), bosons);
  reportProgress("the pair's level");
  const result =
    bosons === 2
      ? solveTwo(pair, levels, accuracy)
      : solveMany({ bosons, pair, hypercentral: method === "idea" }, levels, accuracy);
  return { ...result, method, notes: [...unitNotes(given), ...result.notes] };
}
