export { toHtml, type ReportOptions } from "../report/html.ts";
export { toVegaLite } from "./draw/spec.ts";
export { toSvg } from "./draw/svg.ts";
export type { Figure, FigureOffer } from "./figure.ts";
export { figuresOf } from "./figures.ts";
