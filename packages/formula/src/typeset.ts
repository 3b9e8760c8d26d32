import type { MathNode, SymbolNode } from "mathjs/number";

/** A formula as plain text with every product written out, and as TeX. */
export interface Typeset {
  readonly text: string;
  readonly tex: string;
}

const GREEK =
  /^(alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|upsilon|phi|chi|psi|omega|Gamma|Delta|Theta|Lambda|Xi|Pi|Sigma|Phi|Psi|Omega|hbar)$/;
const SYMBOLS = new Map([
  ["inf", String.raw`\infty `],
  ["I", String.raw`\mathrm{i}`],
  ["inverseCm", String.raw`\mathrm{cm}^{-1}`],
]);

/** Any text, kept as text in TeX. */
export const texText = (text: string): string =>
  `\\text{${text.replace(/[\\^~]|[{}$&#%_]/g, (sign) => ("\\^~".includes(sign) ? `\\char${sign.charCodeAt(0)} ` : `\\${sign}`))}}`;

/** A name in TeX: rho is ρ, V0 and V_0 are V₀, and a word is upright. */
export function texName(name: string): string {
  const [, stem, index] = /^([^_\d]+)_?(.+)?$/.exec(name) ?? [];
  if (!stem) return texText(name);
  const word = (part: string): string =>
    GREEK.test(part) ? `\\${part} ` : /^([A-Za-zα-ωΑ-Ω]|\d+)$/.test(part) ? part : texText(part);
  return index ? `{${word(stem)}}_{${word(index)}}` : `{${SYMBOLS.get(stem) ?? word(stem)}}`;
}

/** Of a tree that has passed the allow-list. */
export function typeset(tree: MathNode): Typeset {
  const handler = (node: MathNode): string | undefined =>
    node.type === "SymbolNode" ? texName((node as SymbolNode).name) : undefined;
  const shared = { parenthesis: "auto", notation: "auto", lowerExp: -4, upperExp: 9 };
  return {
    text: tree.toString({ ...shared, implicit: "show" }),
    tex: tree.toTex({ ...shared, implicit: "hide", handler }).replaceAll("~", String.raw`\,`),
  };
}
