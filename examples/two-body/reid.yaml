# The phase shift of Reid's soft-core force in the 1S0 wave, at 12 MeV in the centre of mass.
# Known answer: 0.8606308.
# Variation: --set E=0 gives the scattering length, -17.146839 fm. Try method: complex-kohn as well.
problem: two-body
let: { E: 12 }
potential: reid-1s0
kinetic: 41.47
energy: E
tolerance: 1e-8
