/** The style sheet of a report. It names no font that would have to be fetched. */
export const STYLE = `
body { max-width: 52rem; margin: 2rem auto; padding: 0 1rem; font: 16px/1.5 system-ui, Helvetica, Arial, sans-serif; color: #1a1a1a; background: white; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 1.8rem; line-height: 1.2 }
h2 { margin: 2.2rem 0 0.8rem; padding-bottom: 0.2rem; font-size: 1.2rem; border-bottom: 1px solid #ccc; break-after: avoid }
header p, footer, .aside { color: #555 }
footer { margin-top: 2.5rem; font-size: 0.85rem }
.verdict { padding: 0.5rem 0.9rem; border-left: 4px solid #00805c; background: #eef8f3 }
.verdict.failed { border-color: #b00020; background: #fdeef0 }
.wide { overflow-x: auto; overflow-y: hidden; padding: 0.2rem 0 }
math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", "DejaVu Math TeX Gyre", math, serif; font-size: 1.1em }
math[display="block"] { margin: 0.5rem 0 }
table { border-collapse: collapse; overflow-wrap: normal }
th, td { padding: 0.15rem 1.4rem 0.15rem 0; text-align: left; vertical-align: baseline }
.values { border-top: 2px solid; border-bottom: 2px solid }
.values thead { border-bottom: 1px solid }
.values td { font: 0.9rem/1.5 ui-monospace, Menlo, Consolas, monospace; white-space: pre }
.values .failed { color: #b00020 }
.entries td { padding-right: 0.45rem; white-space: nowrap }
.entries td:first-child { text-align: right }
.tml-prime { math-depth: 0; transform: translateY(0.35em) }
figure { margin: 1.5rem 0; break-inside: avoid }
figure svg { display: block; max-width: 100%; height: auto }
figcaption { font-size: 0.85rem; color: #555 }
pre { margin: 0.4rem 0 1rem; padding: 0.7rem 0.9rem; background: #f4f5f7; font-size: 0.85rem; white-space: pre-wrap }
summary { cursor: pointer }
a { color: #0b4f9e }
@media print { body { max-width: none; margin: 0; font-size: 11pt } a { display: none } .wide { overflow: visible } }
`;
