export { toHtml, type ReportOptions } from "./html/html.ts";
export { toSvg, toVegaLite } from "./svg/svg.ts";
export type { Axis, Chart, Figure, FigureOffer, Heatmap, Panels, Series, Wireframe } from "../result/figure.ts";
export { figuresOf } from "../report/figures.ts";
