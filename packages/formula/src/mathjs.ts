import {
  create,
  erfDependencies,
  gammaDependencies,
  lgammaDependencies,
  parseDependencies,
  type MathJsInstance,
} from "mathjs/number";

let instance: MathJsInstance | undefined;

/** The parser and three special functions, set up on first use. Nothing that evaluates text is ever called. */
export function mathjs(): Pick<MathJsInstance, "parse" | "erf" | "gamma" | "lgamma"> {
  return (instance ??= create({ parseDependencies, erfDependencies, gammaDependencies, lgammaDependencies }));
}
