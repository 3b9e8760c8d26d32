import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterEach, beforeEach, expect, test } from "vitest";

const dist = fileURLToPath(new URL("../dist", import.meta.url));
const oscillator = "problem: eigen\ndomain: { q: [-inf, inf] }\nequation: { potential: q^2 }\nlevels: 3\n";
const MARKUP = `<script>alert("1")</script>&'`;
let folder;

const write = (name, text) => writeFileSync(join(folder, name), text);
const read = (name) => readFileSync(join(folder, name), "utf8");
const kantor = (...words) =>
  spawnSync(process.execPath, [join(dist, "cli.js"), "run", ...words], { cwd: folder, encoding: "utf8" });
const decoded = (text) =>
  text.replace(/&(?:#(\d+)|(\w+));/g, (_, code, name) =>
    code ? String.fromCharCode(code) : { lt: "<", gt: ">", amp: "&", quot: '"' }[name],
  );
const textOf = (markup) => decoded(markup.replace(/<[^>]*>/g, ""));

/** Nothing that runs or fetches, and no element that is left open. */
function expectInert(markup) {
  const open = [];
  for (const [tag, slash, name] of markup.matchAll(/<(\/?)([a-zA-Z][\w:]*)[^>]*>/g)) {
    expect(name).not.toMatch(/^(script|img|image|link|iframe|object|foreignObject|b)$/i);
    expect(tag.replace(/"[^"]*"/g, '""')).not.toMatch(/ (on\w+|src)=/);
    expect(tag).not.toMatch(/href="(?!data:application\/octet-stream;base64,)|url\((?!#)/);
    if (slash) expect(open.pop()).toBe(name);
    else if (!tag.endsWith("/>") && name !== "meta") open.push(name);
  }
  expect(open).toEqual([]);
}

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "kantor-"));
  write("p.yaml", oscillator);
});
afterEach(() => rmSync(folder, { recursive: true }));

test("figures are chosen by --figure, and a report has all of them", () => {
  const { status, stdout } = kantor(
    "p.yaml",
    ...["--out", "a.svg", "--figure", "spectrum", "--out", "b.SVG", "--figure", "2"],
    "--out",
    "r.html",
  );
  expect(status).toBe(0);
  expect(read("a.svg")).toContain("<title>Spectrum</title>");
  expect(read("b.SVG")).toMatch(/<title>Wave functions<\/title>.*>q<\/text>/);
  const html = read("r.html");
  expectInert(html);
  expect(html).toMatch(/<math[^>]*display="block".*<mfrac>/);
  expect(html).toMatch(/<msup><mi>q<\/mi><mn[^>]*>2</);
  for (const [, value, error] of stdout.matchAll(/^\d +(\S+) +(\S+)$/gm))
    expect(html).toContain(`<td>${value}</td><td>${error}</td>`);
  expect(html).toContain(`Kantor ${JSON.parse(readFileSync(join(dist, "../package.json"), "utf8")).version}`);
  const ids = [...html.matchAll(/ id="([^"]*)"/g)].map(([, id]) => id);
  expect(new Set(ids).size).toBe(ids.length);
});

test("an unknown figure costs only its own file, and an unconverged result is marked", () => {
  write("p.yaml", oscillator.replace("q^2", "-2 sech(q)^2"));
  const { status, stderr } = kantor("p.yaml", "--out", "a.svg", "--figure", "mesh", "--out", "b.svg", "--figure", "1");
  expect(status).toBe(2);
  expect(stderr).toMatch(/a.svg was not written.*\n {2}1 {2}Levels/);
  expect(readdirSync(folder).sort()).toEqual(["b.svg", "p.yaml"]);
  expect(read("b.svg")).toContain("NOT CONVERGED");
});

test("a report keeps the user's text as text, and what it holds reproduces the result", () => {
  const [file, table] = [`<b onclick=x>"it's".yaml`, "<img src=x>&.csv"];
  write(
    table,
    Buffer.from(`\ufeff# ${MARKUP}\r\n${[0, 1, 2, 3, 4].map((x) => `${x},${x * x}\r\n`).join("")}`, "utf16le"),
  );
  write(
    file,
    `# </pre>${MARKUP}\nproblem: eigen\nlet: { g: 1 }\ndomain: { x: [0, 4] }\nequation:\n  stiffness: g\n  potential: { table: "${table}" }\nlevels: 2\n`,
  );
  const first = kantor(file, "--set", "g=(1<2) + 1", "--out", "r.html");
  expect(first.status).toBe(0);
  const html = read("r.html");
  expectInert(html);
  for (const text of [file, table, `# </pre>${MARKUP}`]) expect(textOf(html)).toContain(text);

  const copy = join(folder, "copy");
  mkdirSync(copy);
  for (const [, name, bytes] of html.matchAll(/download="([^"]*)" href="[^,]*,([^"]*)"/g))
    writeFileSync(join(copy, decoded(name)), Buffer.from(bytes, "base64"));
  expect(readFileSync(join(copy, table))).toEqual(readFileSync(join(folder, table)));
  const command = decoded(/<pre>kantor (run .*)<\/pre>/.exec(html)[1]);
  const again = spawnSync("sh", ["-c", `"$0" "$1" ${command}`, process.execPath, join(dist, "cli.js")], {
    cwd: copy,
    encoding: "utf8",
  });
  expect(again.stdout).toBe(first.stdout);
});

test("a sweep whose first point is refused has a figure and a report", () => {
  write("p.yaml", `${oscillator.replace("q^2", "q^2, stiffness: g")}let: { g: 1 }\nsweep: { g: [0, 1, 4] }\n`);
  expect(kantor("p.yaml", "--no-save", "--threads", "1", "--out", "a.svg", "--out", "r.html").status).toBe(3);
  expect(textOf(read("a.svg"))).toContain("no result");
  expect(textOf(read("r.html"))).toMatch(/NOT CONVERGED[^]*is swept[^]*not converged/);
});

test("markup in any word of a figure stays text", () => {
  const names = [MARKUP, "__proto__", "a.b[0]\\", "$& $1", "datum.x", 'id="x" class="y"'];
  const series = names.map((name, k) => ({ name, x: [0, 1], y: [k, k] }));
  const [x, y] = ["x", "y"].map((axis) => ({ label: `${axis}${MARKUP}`, values: [0, 1] }));
  const panels = [
    { type: "chart", title: "bell\x07", x, y, series, labels: [{ x: 0, y: 0, text: `l${MARKUP}` }] },
    { type: "heatmap", title: "", x, y, color: { label: `c${MARKUP}` }, values: [0, 1, 2, 3] },
  ];
  const figure = JSON.stringify({ type: "panels", title: `t$&${MARKUP}`, note: `n${MARKUP}`, panels });
  const program = `import { toSvg } from "kantor/plot"; console.log(await toSvg(${figure}));`;
  const svg = spawnSync(process.execPath, ["--input-type=module"], {
    cwd: dist,
    encoding: "utf8",
    input: program,
  }).stdout;
  expectInert(svg);
  for (const text of [...names, ...["x", "y", "l", "c", "t$&", "n"].map((mark) => mark + MARKUP)])
    expect(textOf(svg)).toContain(text);
  expect(svg.trimEnd()).not.toMatch(/\p{Cc}/u);
});

test("a plain run loads no code that draws, and that code needs nothing of Node", () => {
  const sourceOf = (name) => readFileSync(join(dist, name), "utf8");
  function loadedBy(name, found = new Set()) {
    if (!found.has(name))
      for (const [, next] of sourceOf(name).matchAll(/^import (?:.* from )?"\.\/(.*)";$/gm))
        loadedBy(next, found.add(name));
    return found.add(name);
  }
  const draws = (name) => /node_modules\/(vega|temml)/.test(sourceOf(name));
  const runs = readdirSync(dist).filter((name) => /^run-.*\.js$/.test(name));
  expect(runs).not.toEqual([]);
  for (const entry of ["cli.js", "index.js", "problem.js", "sweep-worker.js", ...runs])
    expect([...loadedBy(entry)].filter(draws)).toEqual([]);
  const drawing = [...loadedBy("plot.js")].filter(draws);
  expect(drawing).not.toEqual([]);
  for (const name of drawing) expect(sourceOf(name)).not.toMatch(/from "(node:|fs")|import\("canvas"\)/);
  for (const name of ["vega", "vega-lite", "temml"])
    expect(sourceOf("THIRD-PARTY-NOTICES.txt")).toMatch(new RegExp(`^${name} \\d`, "m"));
});
