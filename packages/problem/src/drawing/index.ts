export { equationHtml } from "./html/equation.ts";
export { baseName } from "./html/input.ts";
export { chooseFigure, listFigures } from "../report/figures.ts";
export * from "./public.ts";
