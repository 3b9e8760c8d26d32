// The types of the exports as plain data, so that those of a release can be kept and compared with later ones.
//
// A shape is a primitive or a literal as text, "@KEY" for an exported type, or one of { union }, { array, readonly },
// { tuple, readonly }, { foreign, of } and { fields, index, calls, constructs }. A field or a parameter is
// { type, optional, rest }. A record maps "SUB-PATH NAME" to the shape of a type, "SUB-PATH typeof NAME" to that of a
// value, and "KEY.FIELD" to a field of either, so that a new field is a new line.
import ts from "typescript";

const { TypeFlags, SymbolFlags, SignatureKind, ElementFlags } = ts;
const isForeign = (node) => node.getSourceFile().fileName.includes("/node_modules/");
export const isHidden = (node) => ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;
const flag = (name, isSet) => (isSet ? { [name]: true } : {});

/** The record of what `compileDeclarations` returns. */
export function recordTypes({ checker, modules }) {
  const entries = modules.flatMap(({ path, symbols }) =>
    symbols.flatMap((exported) => {
      const symbol = exported.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      return [
        ...(symbol.flags & SymbolFlags.Type
          ? [[`${path} ${exported.name}`, checker.getDeclaredTypeOfSymbol(symbol)]]
          : []),
        ...(symbol.flags & SymbolFlags.Value
          ? [[`${path} typeof ${exported.name}`, checker.getTypeOfSymbol(symbol)]]
          : []),
      ];
    }),
  );
  // A type is referred to by its own name, since another name for it may later come to mean something else.
  const isNamed = ([key, type]) => key.split(" ")[1] === (type.aliasSymbol ?? type.symbol)?.name.replace(/\$\d+$/, "");
  const keys = new Map(entries.filter(isNamed).map(([key, type]) => [type, key]));

  function shapeOf(type, above, isRoot = false) {
    if (keys.has(type) && !isRoot) return `@${keys.get(type)}`;
    // A type that is not exported is written out, as far as it does not hold itself.
    if (above.includes(type)) return "any";
    const below = (part) => shapeOf(part, [...above, type]);
    const member = (symbol, node = symbol.valueDeclaration) => ({
      type: below(checker.getTypeOfSymbol(symbol)),
      ...flag("optional", symbol.flags & SymbolFlags.Optional || node?.questionToken),
      ...flag("rest", node?.dotDotDotToken),
    });
    if (type.flags & TypeFlags.Instantiable) {
      const bound = checker.getBaseConstraintOfType(type);
      return bound && bound !== type ? below(bound) : "any";
    }
    if (type.isUnion()) return { union: type.types.map(below) };
    if (!(type.flags & TypeFlags.StructuredType)) return checker.typeToString(type);
    const of = () => checker.getTypeArguments(type).map(below);
    if (checker.isArrayType(type)) return { array: of()[0], ...flag("readonly", type.symbol.name === "ReadonlyArray") };
    if (checker.isTupleType(type)) {
      const { elementFlags, readonly } = type.target;
      const tuple = of()
        .slice(0, elementFlags.length)
        .map((entry, k) => ({ type: entry, ...flag("optional", !(elementFlags[k] & ElementFlags.Required)) }));
      return { tuple, ...flag("readonly", readonly) };
    }
    if (type.symbol?.flags & (SymbolFlags.Interface | SymbolFlags.Class) && type.symbol.declarations.some(isForeign))
      return {
        foreign: type.symbol.name,
        of: type.target ? of().slice(0, type.target.typeParameters?.length ?? 0) : [],
      };
    const fields = checker
      .getPropertiesOfType(type)
      .filter(
        ({ declarations = [], name }) =>
          !declarations.some((node) => isHidden(node) || isForeign(node)) && !/^(prototype$|__@|#)/.test(name),
      );
    const index = type.getStringIndexType() ?? type.getNumberIndexType();
    const signatures = (name, kind) => {
      const all = checker.getSignaturesOfType(type, kind).map((call) => ({
        takes: call.parameters.map((parameter) => member(parameter)),
        gives: below(call.getReturnType()),
      }));
      return all.length > 0 ? { [name]: all } : {};
    };
    return {
      fields: Object.fromEntries(fields.map((field) => [field.name, member(field)])),
      ...(index && { index: below(index) }),
      ...signatures("calls", SignatureKind.Call),
      ...signatures("constructs", SignatureKind.Construct),
    };
  }

  return new Map(
    entries.flatMap(([key, type]) => {
      const shape = shapeOf(type, [], !key.includes(" typeof "));
      const fields = Object.entries(shape.fields ?? {}).map(([name, field]) => [`${key}.${name}`, field]);
      return [[key, shape.fields ? { ...shape, fields: {} } : shape], ...fields];
    }),
  );
}
