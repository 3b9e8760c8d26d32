export { equationHtml } from "../report/equation.ts";
export { baseName } from "../report/input.ts";
export { chooseFigure, listFigures } from "./figures.ts";
export * from "./public.ts";
