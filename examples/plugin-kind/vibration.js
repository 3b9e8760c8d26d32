// A kind of problem from outside the packages: the natural frequencies of a string or a membrane.
// With the tension T and the density ρ, they are ω / 2π for the eigenvalues of -div(T grad u) = ω² ρ u.
//
//   kantor run examples/plugin-kind/tapered-string.yaml --plugin examples/plugin-kind/vibration.js
import { solveEigen } from "kantor";
import { defineKind, key } from "kantor/problem";

const hertz = (eigenvalue) => Math.sqrt(Math.max(0, eigenvalue)) / (2 * Math.PI);

const vibration = defineKind({
  name: "vibration",
  about: {
    title: "Natural frequencies",
    equation: String.raw`-\nabla \cdot (T \nabla u) = (2 \pi f)^2 \rho \, u`,
    method: "Finite elements for the eigenvalues. Each error is carried through the square root.",
  },
  keys: {
    domain: key.setup.domain,
    boundary: key.setup.boundary,
    tension: key.formula("The tension T."),
    density: key.curve("The mass ρ of a unit of length or area, as a formula or a table."),
    modes: key.formula("How many of the lowest modes; default 1."),
  },
  places: { stiffness: ["tension"], weight: ["density"] },
  solve(file, { setup }) {
    const { domain, equation, options } = setup();
    const stiffness = file.require("tension", "100").number(0);
    const weight = file.require("density", "0.01").coefficient();
    const count = file.optional("modes")?.whole(1) ?? 1;
    const found = solveEigen(domain, { ...equation, stiffness, weight }, { ...options, count });
    const values = found.values.map(hertz);
    const errors = found.values.map((value, k) => hertz(value + found.errors[k]) - hertz(value - found.errors[k]));
    return { ...found, values, errors };
  },
  report: ({ values, errors, states }) => ({
    headings: ["mode", "frequency"],
    rows: values.map((value, k) => ({ labels: [k + 1], parts: [value], error: errors[k] })),
    functions: () => Object.fromEntries(states.map((state, k) => [`u${k + 1}`, state])),
  }),
});

export const kinds = [vibration];
