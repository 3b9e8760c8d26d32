import { range } from "@kantor/base";
import { extent, type Interval } from "../../plot/paths.ts";
import type { Axis } from "../../result/figure.ts";

/** An axis, fitted to its data. */
export interface Ruler {
  /** In the units of the data. */
  readonly domain: Interval;
  /** The number that stands for a value in the specification; null if the axis has no place for it. */
  plotted(value: number): number | null;
  /** How far along the axis a value lies: 0 at its start and 1 at its end. */
  share(value: number): number;
  /** The Vega-Lite encoding of a field on this axis. */
  encode(field: string): object;
}

/** Values farther than this many lengths outside an axis are moved in, since viewers fail on huge coordinates. */
export const FAR = 20;

const powerOfTen = (exponent: number): string =>
  `10${String(exponent).replace(/./g, (sign) => "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"["-0123456789".indexOf(sign)])}`;

/** The power of ten to take out of the numbers on an axis, and the label that says so. */
export function factorOut(label: string, [from, to]: Interval): { unit: number; title: string } {
  const exponent = Math.max(-300, Math.floor(Math.log10(Math.max(Math.abs(from), Math.abs(to)))));
  if (exponent >= -3 && exponent < 5) return { unit: 1, title: label };
  return { unit: Number(`1e${exponent}`), title: `${label} / ${powerOfTen(exponent)}` };
}

function fitted([low, high]: Interval, margin: number, least: number): Interval {
  if (!(low <= high)) return [0, 1];
  const size = Math.max(Math.abs(low), Math.abs(high));
  const pad = high - low > 1e-11 * size ? margin * (high - low) : least || size / 10 || 1;
  return [low - pad, high + pad];
}

/** Ticks at the powers of ten, and between them if there is room. Nothing if the range is so short that even ticks do. */
function logTicks([from, to]: Interval, most: number): object {
  const [first, last] = [Math.floor(Math.log10(from)), Math.floor(Math.log10(to))];
  const decades = Math.log10(to) - Math.log10(from);
  if (decades < 0.8) return { format: "~g", tickCount: most - 2 };
  const stride = Math.ceil(decades / most);
  const ticks = range(last - first + 1)
    .map((k) => first + k)
    .filter((exponent) => exponent % stride === 0)
    .flatMap((exponent) =>
      range(decades < 8 && stride === 1 ? 9 : 1).map((k) => {
        const value = Number(`${k + 1}e${exponent}`);
        const isNamed = k === 0 || (decades < 2 && (k === 1 || k === 4));
        const power = `${k > 0 ? `${k + 1}×` : ""}${powerOfTen(exponent)}`;
        return { value, label: !isNamed ? "" : first >= -3 && last < 4 && decades < 4 ? String(value) : power };
      }),
    )
    .filter(({ value }) => value >= from && value <= to);
  const values = ticks.map(({ value }) => value);
  const label = `${JSON.stringify(ticks.map((tick) => tick.label))}[indexof(${JSON.stringify(values)}, datum.value)]`;
  return { values, labelExpr: label, labelOverlap: false, tickSize: { expr: `${label} ? -5 : -2.5` } };
}

/** `margin` is the fraction of the data's range that is left free at each end, and `length` is in pixels. */
export function rulerFor(axis: Axis, data: readonly number[], margin: number, length: number): Ruler {
  const isLog = axis.scale === "log" && data.some((value) => value > 0);
  const stretch = isLog ? Math.log10 : (value: number): number => value;
  const shrink = (place: number): number => (isLog ? 10 ** Math.max(-307, Math.min(308, place)) : place);
  const given = axis.range && extent(axis.range.map(stretch));
  const [start, end] = given && given[0] < given[1] ? given : fitted(extent(data.map(stretch)), margin, Number(isLog));
  const domain = [shrink(start), shrink(end)] as const;
  const { unit, title } = isLog ? { unit: 1, title: axis.label } : factorOut(axis.label, domain);
  const isWhole = unit === 1 && end - start > 1 && data.every((value) => !Number.isFinite(value) || value % 1 === 0);
  const tickCount = Math.max(3, Math.round(Math.sqrt(length) / 3.2));
  const ticks = isLog
    ? logTicks(domain, Math.round(length / 30))
    : { format: "f", tickCount, ...((axis.whole ?? (isWhole && margin > 0)) && { tickMinStep: 1 }) };
  const share = (value: number): number => (stretch(value) - start) / (end - start);
  return {
    domain,
    share,
    plotted(value) {
      if (!Number.isFinite(stretch(value))) return null;
      const along = share(value);
      return (Math.abs(along) < FAR ? value : shrink(start + Math.sign(along) * FAR * (end - start))) / unit;
    },
    encode: (field) => ({
      field,
      type: "quantitative",
      scale: { type: isLog ? "log" : "linear", domain: domain.map((value) => value / unit), nice: false, zero: false },
      axis: { title, zindex: 1, ...ticks },
    }),
  };
}
