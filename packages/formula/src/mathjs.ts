import { create, parseDependencies, type MathJsInstance } from "mathjs/number";

let instance: MathJsInstance | undefined;

/** The parser, set up on first use. Nothing that evaluates text is ever called. */
export function mathjs(): Pick<MathJsInstance, "parse"> {
  return (instance ??= create({ parseDependencies }));
}
