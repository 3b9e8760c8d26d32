export * from "./public.ts";
export { checkSize } from "./solve/size.ts";
