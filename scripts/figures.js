// Draws the figures of the manual from the examples, with the built command: node scripts/figures.js [NAME...]
import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** For each docs/figures/NAME.svg: the example, the figure's number or a word of its title, and further options. */
const FIGURES = {
  eigen: ["problems/morse-molecule.yaml", "levels"],
  field: ["problems/l-shaped-drum.yaml", "wave"],
  convergence: ["problems/l-shaped-drum.yaml", "convergence"],
  source: ["problems/layered-wall.yaml", "solution"],
  reduction: ["reduction/three-bosons.yaml", "curves"],
  scattering: ["scattering/wave-guide.yaml", "wave over"],
  resonance: ["resonance/eckart-barrier.yaml", "resonances"],
  "two-center": ["two-center/hydrogen-ion.yaml", "total"],
  "three-body": ["three-body/helium.yaml", "curves"],
  fusion: ["fusion/oxygen-samarium.yaml", "cross section"],
  amplitude: ["amplitude/malfliet-tjon.yaml", "cross section"],
  "nucleon-nucleon": ["nucleon-nucleon/neutron-proton.yaml", "observables"],
  evolution: ["evolution/barrier.yaml", "over time"],
  optical: ["optical/neutron-carbon.yaml", "cross section"],
  "two-body": ["two-body/reid.yaml", "phase"],
  "neutron-deuteron": ["neutron-deuteron/quartet.yaml", "1"],
  "electron-hydrogen": ["electron-hydrogen/elastic.yaml", "1"],
  bosons: ["bosons/four-volkov.yaml", "1"],
  trinucleon: ["trinucleon/three-body-force.yaml", "scalar functions of the triton"],
  sweep: ["sweeps/morse-depth.yaml", "1", "--no-save"],
};

const root = fileURLToPath(new URL("..", import.meta.url));
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(FIGURES);
const unknown = names.find((name) => !Object.hasOwn(FIGURES, name));
if (unknown) {
  console.error(`There is no figure "${unknown}". Known ones: ${Object.keys(FIGURES).join(", ")}.`);
  process.exit(2);
}
mkdirSync(`${root}docs/figures`, { recursive: true });
for (const name of names) {
  const [example, figure, ...options] = FIGURES[name];
  const out = `docs/figures/${name}.svg`;
  const words = ["dist/cli.js", "run", `examples/${example}`, "--out", out, "--figure", figure, ...options];
  const { status } = spawnSync(process.execPath, words, { cwd: root, stdio: ["ignore", "ignore", "inherit"] });
  console.log(status === 0 ? out : `${out}: the run ended with status ${status}.`);
  if (status !== 0) process.exitCode = 1;
}
