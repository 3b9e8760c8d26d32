// What users are promised: the exports with their fields, the keys of problem files, and the flags. Read from dist/.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { isHidden } from "./type-record.js";

const FORMAT = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
const oneLine = (text) => text.replace(/\s+/g, " ").replace(/\$\d+\b/g, "");
const isOurs = (symbol) =>
  symbol.declarations?.some((node) => !node.getSourceFile().fileName.includes("/lib.es") && !isHidden(node));

/** The declaration file of each sub-path of the package in a folder. */
export function declarationFiles(folder = ".") {
  const { exports } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return Object.entries(exports).flatMap(([path, { types }]) =>
    types ? [[`kantor${path.slice(1)}`, join(folder, types)]] : [],
  );
}

/** Compiles declaration files, each `[path, file]`. Each module is `{ path, symbols }`. */
export function compileDeclarations(files = declarationFiles()) {
  const options = { strict: true, module: ts.ModuleKind.NodeNext, lib: ["lib.es2023.d.ts"], types: [] };
  const program = ts.createProgram(
    files.map(([, file]) => file),
    options,
  );
  const checker = program.getTypeChecker();
  const symbolsOf = (file) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  return { checker, modules: files.map(([path, file]) => ({ path, symbols: symbolsOf(file) })) };
}

/** For each sub-path its exports, each as `{ name, kind, comment, signatures, bases, fields }`. */
export function readExports({ checker, modules } = compileDeclarations()) {
  const commentOf = (symbol) => oneLine(ts.displayPartsToString(symbol.getDocumentationComment(checker)));

  const fieldsOf = (type, owner) =>
    type
      .getProperties()
      .filter(isOurs)
      .map((field) => {
        const [node] = field.declarations;
        const text =
          ts.isMethodSignature(node) || ts.isMethodDeclaration(node)
            ? node.getText().replace(/;$/, "")
            : `${field.name}${node.questionToken ? "?" : ""}: ${node.type?.getText()}`;
        return {
          name: field.name,
          text: oneLine(text.replace(/\/\*\*.*?\*\/|readonly /gs, "")),
          comment: commentOf(field),
          isOwn: node.parent === owner,
        };
      });

  function describe(exported, name = exported.name) {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const [node] = symbol.declarations;
    // The build drops the comment of a namespace, so its members are listed in its place.
    if (symbol.flags & ts.SymbolFlags.Module)
      return checker.getExportsOfModule(symbol).flatMap((member) => describe(member, `${name}.${member.name}`));
    const entry = { name, comment: commentOf(symbol), signatures: [], bases: [], fields: [] };
    if (ts.isTypeAliasDeclaration(node))
      return {
        ...entry,
        kind: "type",
        signatures: [` = ${oneLine(node.type.getText().replace(/\/\*\*.*?\*\/|readonly /gs, ""))}`],
      };
    if (ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node)) {
      const bases = node.heritageClauses?.flatMap(({ types }) => types.map((base) => oneLine(base.getText()))) ?? [];
      const kind = ts.isClassDeclaration(node) ? "class" : "type";
      return { ...entry, kind, bases, fields: fieldsOf(checker.getDeclaredTypeOfSymbol(symbol), node) };
    }
    const type = checker.getTypeOfSymbol(symbol);
    const signatures = type
      .getCallSignatures()
      .map((call) => oneLine(checker.signatureToString(call, node, FORMAT).replaceAll("readonly ", "")));
    return { ...entry, kind: signatures.length > 0 ? "function" : "constant", signatures };
  }

  return modules.map(({ path, symbols }) => ({
    path,
    exports: symbols.flatMap((symbol) => describe(symbol)).sort((a, b) => (a.name < b.name ? -1 : 1)),
  }));
}

/** The keys and keywords under a piece of JSON Schema. A table is one word. */
function wordsOf(key, path) {
  const { properties = {}, additionalProperties: named, items, anyOf = [], enum: words = [] } = key;
  if (properties.table && path.includes(".")) return [`${path}.table`];
  return [
    ...words.map((word) => `${path}=${word}`),
    ...Object.entries(properties).flatMap(([name, below]) => [`${path}.${name}`, ...wordsOf(below, `${path}.${name}`)]),
    ...(typeof named === "object" ? wordsOf(named, `${path}.*`) : []),
    ...[...(items ? [items] : []), ...anyOf].flatMap((form) => wordsOf(form, path)),
  ];
}

const kantor = (...words) => execFileSync(process.execPath, ["dist/cli.js", ...words], { encoding: "utf8" });

/** The names under each heading. */
export function readSurface(modules = readExports()) {
  const surface = new Map();
  for (const { path, exports } of modules) {
    surface.set(
      path,
      exports.map(({ name }) => name),
    );
    for (const { name, fields } of exports)
      if (fields.length > 0)
        surface.set(
          `${path} ${name}`,
          fields.map((field) => field.name),
        );
  }
  for (const kind of JSON.parse(kantor("schema")).allOf) {
    const { problem, $schema, ...properties } = kind.then.properties;
    if (problem && $schema)
      surface.set(
        `problem: ${kind.if.properties.problem.const}`,
        [...new Set(wordsOf({ properties }, ""))].map((word) => word.slice(1)),
      );
  }
  for (const [, command] of kantor("--help")
    .split("Commands:")[1]
    .split("\n\n")[0]
    .matchAll(/^ {2}(?!help)(\w+)/gm))
    surface.set(
      `command ${command}`,
      [...kantor(command, "--help").matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)].map(([, flag]) => flag),
    );
  return surface;
}
