# Neutron-proton scattering with Argonne v18 at 100 MeV in the laboratory.
# Known answer: at 30, 90 and 150 degrees the cross section is 8.2228, 3.8863 and 8.8532 mb/sr, and Ay is 0.2860, 0.2968 and -0.0196.
# Try --set lab=25, and --out observables.svg for the curves.
problem: nucleon-nucleon
let: { lab: 100 }
force: av18
energy: lab / 2
angles: { from: 0, to: 180, points: 7 }
tolerance: 1e-3
