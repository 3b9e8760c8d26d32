import { InputError, lazy, LimitError, suggestName } from "@kantor/base";
import type * as mathjsTypes from "mathjs/number";
import { create, parseDependencies } from "mathjs/number";
import { choose, fromReal, isReal, toReal, type ComplexExpression } from "./complex.ts";
import { COORDINATES } from "./expression.ts";
import { NAME, plainFormula, TOKEN } from "./spelling.ts";
import { constants, functions, operators, type Builtin } from "./vocabulary.ts";

export interface Formula {
  readonly value: ComplexExpression;
  /** The variables written in it, even those that folding has removed, as in 0 * i. */
  readonly mentions: number;
  /** The parse tree, unless it is a table. */
  readonly written?: () => Tree;
  /** The built-in constants written in it. */
  readonly builtins?: readonly string[];
}

/** The names that a file defines; they hide the built-in ones. */
export type Scope = ReadonlyMap<string, Formula>;

type Tree = mathjsTypes.MathNode;

/** The parser, set up on first use. Nothing that evaluates text is ever called. */
const mathjs = lazy((): Pick<mathjsTypes.MathJsInstance, "parse"> => create({ parseDependencies }));

/** Reads a formula. Only the tree that mathjs parses is used, and of it only what the allow-list holds. */
export function parseFormula(text: string, scope: Scope): Formula {
  const plain = usualNames(plainFormula(text), scope);
  if (plain === "") throw new InputError("It is empty. Write a number or a formula.");
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain))
    return { value: fromReal(Number(plain)), mentions: 0, written: () => mathjs().parse(plain) };
  const lookUp = (name: string): ComplexExpression | undefined => scope.get(name)?.value ?? constants.get(name);
  const names = [...plain.matchAll(new RegExp(TOKEN, "g"))].flatMap(([, name]) => (lookUp(name) ? [name] : []));
  const inPlane = names.some((name) => !isReal(lookUp(name)!));
  const mentions = names.reduce((set, name) => set | (scope.get(name)?.mentions ?? 0), 0);

  function call(builtin: Builtin, name: string, operands: ComplexExpression[]): ComplexExpression {
    const { least, most } = builtin;
    if (operands.length >= least && operands.length <= most) return builtin.build(operands, inPlane);
    const count = least === most ? `${least} argument${least > 1 ? "s" : ""}` : `${least} to ${most} arguments`;
    throw new InputError(`${name} takes ${count}, but is given ${operands.length}. Decimals are written with a point.`);
  }

  function convert(tree: Tree): ComplexExpression {
    switch (tree.type) {
      case "ConstantNode": {
        const value: unknown = (tree as mathjsTypes.ConstantNode).value;
        if (typeof value === "number" && !Number.isNaN(value)) return fromReal(value);
        throw new InputError(`${String(value)} is not allowed in a formula. Write a number.`);
      }
      case "SymbolNode": {
        const { name } = tree as mathjsTypes.SymbolNode;
        return lookUp(name) ?? unknownName(name, scope);
      }
      case "ParenthesisNode":
        return convert((tree as mathjsTypes.ParenthesisNode).content);
      case "OperatorNode": {
        const { fn, op, args } = tree as mathjsTypes.OperatorNode;
        if (fn === "to")
          throw new InputError(`A formula converts units by dividing, as in 4.7 eV / hartree, not with "${op}".`);
        if (!operators.has(fn)) throw new InputError(`The operator ${op} is not allowed in a formula.`);
        return call(operators.get(fn)!, op, args.map(convert));
      }
      case "FunctionNode": {
        const { fn, args } = tree as mathjsTypes.FunctionNode;
        if (fn.type !== "SymbolNode") break;
        if (functions.has(fn.name)) return call(functions.get(fn.name)!, fn.name, args.map(convert));
        throw new InputError(
          `"${fn.name}" is not an allowed function or a defined name. ${suggestName(fn.name, [...scope.keys(), ...functions.keys()])}`,
        );
      }
      case "RelationalNode": {
        const { conditionals, params } = tree as mathjsTypes.RelationalNode;
        const sides = params.map(convert);
        const links = conditionals.map((name, k) => call(operators.get(name)!, name, sides.slice(k, k + 2)));
        return links.reduce((a, b) => call(operators.get("and")!, "and", [a, b]));
      }
      case "ConditionalNode": {
        const { condition, trueExpr, falseExpr } = tree as mathjsTypes.ConditionalNode;
        return choose(toReal(convert(condition)), convert(trueExpr), convert(falseExpr));
      }
      case "AssignmentNode":
      case "FunctionAssignmentNode":
        throw new InputError('"=" is not allowed in a formula. Compare with ==, and define names under "let".');
    }
    throw new InputError(
      "Only numbers, names, arithmetic, comparisons, a ? b : c and mathematical functions are allowed in a formula.",
    );
  }

  const products = markProducts(plain, scope);
  try {
    const tree = mathjs().parse(products);
    return { value: convert(tree), mentions, written: () => tree, builtins: names.filter((name) => !scope.has(name)) };
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (error instanceof RangeError) throw new LimitError('It nests too deeply. Name its parts under "let".');
    throw syntaxError(error as Error, products);
  }
}

const ANY_CASE = new Map([
  ...[...functions.keys(), "pi", "inf", "and", "or", "xor", "not"].map((name) => [name, name] as const),
  ["infinity", "inf"],
]);

/** EXP and PI as Fortran has them, and the spectroscopist's cm^-1, unless the file gives those names a meaning. */
function usualNames(plain: string, scope: Scope): string {
  const waves = scope.has("cm") ? plain : plain.replace(/(?<![\p{L}_])cm ?\^ ?(-1|\(-1\))(?![\d.])/gu, "inverseCm");
  return waves.replace(new RegExp(TOKEN, "g"), (token: string, name: string | undefined, at: number) => {
    const usual = name && ANY_CASE.get(name.toLowerCase());
    if (!usual || scope.has(name) || scope.has(usual)) return token;
    return functions.has(usual) && !/^ ?\(/.test(waves.slice(at + token.length, at + token.length + 2)) ? token : usual;
  });
}

/** mathjs reads D (1 - x)^2 as the square of a call to D. Parentheses round the name make it the product it is. */
function markProducts(plain: string, scope: Scope): string {
  return plain.replace(new RegExp(TOKEN, "g"), (token: string, name: string | undefined, at: number) => {
    const rest = plain.slice(at + token.length, at + token.length + 80);
    if (!name || !/^ ?\(/.test(rest) || !(scope.has(name) || constants.has(name))) return token;
    const { value, mentions } = scope.get(name) ?? { mentions: 0 };
    const isFunctionOfPoint = mentions & COORDINATES && value?.[0].kind !== "variable";
    if (isFunctionOfPoint && new RegExp(String.raw`^\(|^ \( ?${NAME} ?[,)]`).test(rest)) {
      throw new InputError(
        `"${name}" names a formula and takes no arguments. Write ${name} alone for its value, or ${name} * (...) for a product.`,
      );
    }
    return `(${name})`;
  });
}

function unknownName(name: string, scope: Scope): never {
  if (functions.has(name))
    throw new InputError(`${name} is a function: write ${name}(x), and ${name}(x)^2 for its square.`);
  const known = [...scope.keys(), ...constants.keys()];
  const split = known.find((first) => name.startsWith(first) && known.includes(name.slice(first.length)));
  // Every single letter is near every other, so only a change of case is worth suggesting.
  const near = known.filter((other) => name.length > 1 || other.toLowerCase() === name.toLowerCase());
  const hint = near.length > 0 ? ` ${suggestName(name, near)}` : "";
  const mend = split ? ` For a product, write "${split} ${name.slice(split.length)}".` : hint;
  const time = name === "t" ? " (there is no time in this kind of problem)" : "";
  throw new InputError(`The name "${name}" is not defined${time}. Define it under "let", above its first use.${mend}`);
}

function syntaxError(error: Error & { char?: number }, text: string): InputError {
  const rest = error.char === undefined ? "" : text.slice(error.char - 1, error.char + 19);
  const cause = error.message.replace(/ \(char \d+\)$/, "");
  const mend = /\d,\d/.test(text) ? "Decimals are written with a point." : "Look for a missing or doubled operator.";
  return new InputError(`${cause}${rest && `, at "${rest}"`}. ${mend}`);
}
