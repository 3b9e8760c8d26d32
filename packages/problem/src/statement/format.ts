import type { Statement } from "./statement.ts";

const MOST_LINES = 200;

/** What `kantor check` prints. */
export function formatStatement({ about, equation, entries, constants, points }: Statement, name: string): string {
  const shown = entries.slice(0, MOST_LINES);
  const width = Math.min(40, Math.max(0, ...[...shown, ...constants].map((entry) => entry.name.length)));
  const line = (left: string, right: string): string => `  ${left.padEnd(width)}  ${right}`.trimEnd();
  const short = (value: number): number => Number(value.toPrecision(12));
  return [
    `${name} is valid: ${about.title}${points ? `, swept over ${points} points, of which this is the first` : ""}.`,
    ...(equation.text ? ["", `  ${equation.text}`] : []),
    "",
    ...shown.map(({ name, text, value }) => line(name, value === undefined ? text : `${text} = ${short(value)}`)),
    ...(entries.length > shown.length ? [`  and ${entries.length - shown.length} more values`] : []),
    ...(constants.length > 0 ? ["", "Built-in constants:"] : []),
    ...constants.map(({ name, value, unit }) => line(name, `${short(value)} ${unit}`)),
    "",
  ].join("\n");
}
