import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

const node = (...words) => execFileSync(process.execPath, words, { encoding: "utf8", stdio: "pipe" });
const run = (name) => JSON.parse(node("dist/cli.js", "run", `examples/${name}.yaml`, "--json"));
const near = (digits, ...values) => values.map((value) => expect.closeTo(value, digits));

test("the amplitudes of MT-III are the known ones", () => {
  const { amplitudes } = run("amplitude/malfliet-tjon");
  expect(amplitudes.flat()).toEqual(near(5, -0.134682, -0.000762, -0.238706, -0.102844, 2.930465, 0.696089));
});

test("packets give the known amplitudes", () => {
  const [line, ...space] = node("examples/amplitude/packets.js").trim().split("\n");
  expect(line).toBe("t = -0.490629 + 0.853201i, r = 0.153444 + 0.088237i");
  const [stationary, packet] = space.map((own) => own.match(/\d\.\d{3}/g).map(Number));
  expect(packet).toEqual(near(2, ...stationary));
});

test("the two-nucleon files give their known answers", () => {
  const { crossSections, analyzingPowers } = run("nucleon-nucleon/neutron-proton");
  expect([1, 3, 5].map((j) => crossSections[j])).toEqual(near(2, 8.2228, 3.8863, 8.8532));
  expect([1, 3, 5].map((j) => analyzingPowers[j])).toEqual(near(3, 0.286, 0.2968, -0.0196));
  const { energy, dStateProbability } = run("nucleon-nucleon/deuteron");
  expect([energy, dStateProbability]).toEqual(near(5, -2.242211, 0.057759));
  expect(run("nucleon-nucleon/own-force").energy).toBeCloseTo(-2.3447, 5);
});
