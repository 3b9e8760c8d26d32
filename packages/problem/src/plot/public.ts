export { toHtml, type ReportOptions } from "../report/html.ts";
export { toVegaLite } from "./draw/spec.ts";
export { toSvg } from "./draw/svg.ts";
export type { Axis, Chart, Figure, FigureOffer, Heatmap, Panels, Series, Wireframe } from "./figure.ts";
export { figuresOf } from "./figures.ts";
