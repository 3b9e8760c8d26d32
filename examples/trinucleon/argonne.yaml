# 3H and 3He with the strong part of Argonne v18 and a screened Coulomb force, and the matrix elements of the β decay.
# Known from partial waves: -7.660 and -6.951 MeV (±0.002), Fermi 0.333186, Gamow-Teller 0.30768.
# Variation: add threeBody: [{ strength: -5, range: 3 }] to bind them more, or screening: 0 to leave out the Coulomb force.
problem: trinucleon
force: av18
