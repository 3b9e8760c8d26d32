export { chooseFigure, listFigures } from "./figures.ts";
export * from "./public.ts";
