import { quote, type InputPath } from "@kantor/base";
import { fileLimits, plainText, type Content } from "../../text/decode.ts";
import { fortranReal, isFortranInteger, ListReader } from "./list-directed.ts";

/** Nested keys, as the library takes them. */
export type NestedKeys = { [key: string]: unknown };

export interface CcfullInput {
  readonly keys: NestedKeys;
  readonly notes: readonly string[];
  /** The file, line and field that gave the value at a path. */
  place(path: InputPath): string | undefined;
}

/** CCFULL's names for the fields of a record, with the key that each becomes. */
type Layout = Readonly<Record<string, string | undefined>>;

const INTEGERS = ["IVIBROTP", "IVIBROTT", "LAMBDA", "NPHONON", "NROT", "N", "NTRANS"];

const vibration = (at: string): Layout => ({
  OMEGA: `${at}.energy`,
  BETA: `${at}.beta`,
  LAMBDA: `${at}.multipole`,
  NPHONON: `${at}.phonons`,
});
const rotation = (at: string): Layout => ({
  E2: `${at}.energy`,
  BETA2: `${at}.beta2`,
  BETA4: `${at}.beta4`,
  NROT: `${at}.excitations`,
});
const UNUSED: Layout = { ENERGY: undefined, BETA: undefined, "LAMBDA or BETA4": undefined, N: undefined };

/** A CCFULL input starts with a row of numbers, which no problem file does; a faulty one is known by its name. */
export function isCcfull(content: Content, name: string): boolean {
  if (/\.(ya?ml|json)$/i.test(name)) return false;
  const text = plainText(content, fileLimits.problemBytes, `${name}: The problem file`);
  return (
    /^\s*[+.]?\d[\d.dDeE+*-]*[\s,;]+[+.]?\d/.test(text) || (/\.inp$/i.test(name) && !/^[ {"]*problem"? *:/m.test(text))
  );
}

/** Reads the nine records of `ccfull.inp`. Whatever follows them is ignored. */
export function readCcfull(content: Content, name: string): CcfullInput {
  const reader = new ListReader(plainText(content, fileLimits.problemBytes, name), name);
  const keys: NestedKeys = {};
  const notes: string[] = [];
  const places = new Map<string, string>();
  let count = 0;

  function read(layout: Layout): number[] {
    const fields = Object.keys(layout);
    const record = ++count;
    const describe = (k: number): string => `Field ${k + 1} of record ${record} (${fields[k]})`;
    const { items, dropped = "" } = reader.record(fields, describe);
    const { line } = items.at(-1)!;
    if (fields.includes("NROT") && isFortranInteger(dropped))
      reader.fail(
        line,
        `Record ${record} has five numbers, as in later versions of CCFULL with BETA6, which is not supported. Write ${fields.join(", ")}.`,
      );
    if (fortranReal(dropped) !== undefined) {
      notes.push(
        `${name}:${line}: Record ${record} (${fields.join(", ")}) is full before ${dropped}, so the rest of the line is ignored, as in CCFULL. Check for a decimal comma or a missing number.`,
      );
    }
    return items.map(({ text, line }, k) => {
      const value = fortranReal(text)!;
      if (INTEGERS.includes(fields[k]) && !isFortranInteger(text))
        reader.fail(
          line,
          `${describe(k)} must be an integer, with no point, but it is ${quote(text)}. If it is meant for another field, a number or a record is missing or spare.`,
        );
      if (fields[k].startsWith("IVIBROT") && Math.abs(value) > 1)
        reader.fail(line, `${describe(k)} must be -1 (inert), 0 (vibrator) or 1 (rotor), but it is ${text}.`);
      if (fields[k] === "NTRANS" && value !== 0 && value !== 1)
        reader.fail(line, `${describe(k)} must be 0 (no transfer) or 1, but it is ${text}.`);
      const path = layout[fields[k]];
      if (path) {
        const steps = path.split(".");
        steps.slice(0, -1).reduce((node, step) => (node[step] ??= {}) as NestedKeys, keys)[steps.at(-1)!] = value;
        places.set(path, `${name}:${line}: ${describe(k)}`);
      }
      return value;
    });
  }
  const mode = (kind: number, nucleus: string): Layout =>
    [UNUSED, vibration(`${nucleus}.vibration`), rotation(`${nucleus}.rotation`)][kind + 1];

  read({ AP: "projectile.mass", ZP: "projectile.charge", AT: "target.mass", ZT: "target.charge" });
  const [, projectile, , target] = read({
    RP: "projectile.radiusParameter",
    IVIBROTP: undefined,
    RT: "target.radiusParameter",
    IVIBROTT: undefined,
  });
  read(mode(target, "target"));
  read(target < 0 ? UNUSED : vibration("target.secondVibration"));
  read(mode(projectile, "projectile"));
  const [transfers] = read({ NTRANS: undefined, QTRANS: "transfer.qValue", FTR: "transfer.strength" });
  if (transfers === 0) delete keys.transfer;
  read({ V0: "potential.depth", R0: "potential.radiusParameter", A0: "potential.diffuseness" });
  read({ EMIN: "energy.from", EMAX: "energy.to", DE: "energy.step" });
  read({ RMAX: "matchingRadius", DR: undefined });
  return { keys, notes, place: (path) => places.get(path.join(".")) };
}
