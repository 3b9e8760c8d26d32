# A neutron of 14.1 MeV breaks up a deuteron, with the Malfliet-Tjon I-III force and total spin 3/2.
# Known answer: the phase shift 1.20344 (68.952°) and the inelasticity 0.97820.
# Try --set E=2.45, which is below breakup, or spin: 1/2, which gives 105.484° (less 180°) and 0.46486.
problem: neutron-deuteron
let: { E: 14.1 }
energy: E
spin: 3/2
