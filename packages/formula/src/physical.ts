// CODATA 2022, in SI units, so that a ratio such as eV / hartree converts. The atomic units are derived from the Rydberg
// and fine-structure constants, so that hbar^2 / (electronMass bohr^2) is the hartree to round-off.
const [planck, speedOfLight, elementaryCharge] = [6.62607015e-34, 299792458, 1.602176634e-19];
const [rydbergConstant, fineStructure] = [10973731.568157, 7.2973525643e-3];
const hbar = planck / (2 * Math.PI);
const hartree = 2 * rydbergConstant * planck * speedOfLight;
const bohr = fineStructure / (4 * Math.PI * rydbergConstant);
const electronMass = hartree / (fineStructure * speedOfLight) ** 2;

/** Each with its SI unit. */
export const physicalConstants: Readonly<Record<string, readonly [value: number, unit: string]>> = {
  hartree: [hartree, "J"],
  rydberg: [hartree / 2, "J"],
  meV: [1e-3 * elementaryCharge, "J"],
  eV: [elementaryCharge, "J"],
  keV: [1e3 * elementaryCharge, "J"],
  MeV: [1e6 * elementaryCharge, "J"],
  inverseCm: [100 * planck * speedOfLight, "J"],
  bohr: [bohr, "m"],
  nm: [1e-9, "m"],
  angstrom: [1e-10, "m"],
  Å: [1e-10, "m"],
  fm: [1e-15, "m"],
  fs: [1e-15, "s"],
  amu: [1.66053906892e-27, "kg"],
  electronMass: [electronMass, "kg"],
  muonMass: [206.7682827 * electronMass, "kg"],
  protonMass: [1836.152673426 * electronMass, "kg"],
  neutronMass: [1838.683662 * electronMass, "kg"],
  planck: [planck, "J s"],
  hbar: [hbar, "J s"],
  speedOfLight: [speedOfLight, "m/s"],
  elementaryCharge: [elementaryCharge, "C"],
  coulombConstant: [(hartree * bohr) / elementaryCharge ** 2, "J m/C^2"],
  bohrMagneton: [(elementaryCharge * hbar) / (2 * electronMass), "J/T"],
  boltzmann: [1.380649e-23, "J/K"],
  fineStructure: [fineStructure, ""],
};
