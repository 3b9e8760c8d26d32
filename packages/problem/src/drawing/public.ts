export { toHtml, type ReportOptions } from "./html/html.ts";
export { toVegaLite } from "./svg/spec.ts";
export { toSvg } from "./svg/svg.ts";
export type { Axis, Chart, Figure, FigureOffer, Heatmap, Panels, Series, Wireframe } from "../result/figure.ts";
export { figuresOf } from "../report/figures.ts";
