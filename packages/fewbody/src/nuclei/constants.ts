/** ħc and e² in MeV fm, as in Wiringa, Stoks and Schiavilla (1995). Fusion keeps CCFULL's own values. */
export const [HBAR_C, CHARGE_SQUARED] = [197.327053, 1.439965];

/** In one fm². */
export const MILLIBARNS = 10;
