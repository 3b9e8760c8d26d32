import { choice, either, formula, group, list, type Key, type Keys } from "../../file/key.ts";

export const INNER = ["ccfull", "kantbp"];
export const SUMS = ["ccfull", "converged"];
export const MUTUAL = ["all", "none"];

const between = list("Two levels.", formula(), 2);
const levels = list(
  "Levels at other energies than the harmonic or rigid ones.",
  group(undefined, { level: formula(), energy: formula("In MeV.") }),
);

const vibration: Key = group("A surface vibration.", {
  energy: formula("Of one phonon, in MeV."),
  beta: formula("The deformation."),
  nuclearBeta: formula("The deformation in the nuclear coupling; default beta."),
  multipole: formula("Its multipolarity."),
  phonons: formula("The most quanta."),
  couplings: list("Single matrix elements.", group(undefined, { between, beta: formula(), nuclearBeta: formula() })),
  levels,
});

const nucleus: Keys = {
  mass: formula("The mass number."),
  charge: formula("The number of protons."),
  radiusParameter: formula("The couplings use the radius radiusParameter * mass^(1/3), in fm."),
  vibration,
  rotation: group("A rotational band.", {
    energy: formula("Of the first 2+ level, in MeV."),
    beta2: formula("The quadrupole deformation."),
    beta4: formula("The hexadecapole deformation; default 0."),
    excitations: formula("How many levels above the ground state."),
    couplings: list("Single matrix elements.", group(undefined, { between, beta2: formula() })),
    levels,
  }),
};

/** The data of a fusion problem. */
export const FUSION_KEYS: Keys = {
  projectile: group("The projectile.", nucleus),
  target: group("The target.", {
    ...nucleus,
    secondVibration: vibration,
    mutual: either("The states with both modes excited.", choice(undefined, MUTUAL), list(undefined, between)),
  }),
  potential: group("The Woods-Saxon potential.", {
    depth: formula("In MeV."),
    radiusParameter: formula("In fm."),
    diffuseness: formula("In fm."),
    power: formula("Default 1."),
  }),
  transfer: group("A pair-transfer channel.", {
    qValue: formula("In MeV."),
    strength: formula("Times the slope of the nuclear potential."),
    protons: formula("How many the projectile gains; default 0."),
  }),
  matchingRadius: formula("Where the couplings end, in fm."),
  energy: either(
    "In the centre of mass, in MeV.",
    formula(),
    list(),
    group(undefined, { from: formula(), to: formula(), step: formula() }),
  ),
  inner: choice("The incoming-wave condition.", INNER),
  sum: choice("Where the sum over l ends.", SUMS),
};
