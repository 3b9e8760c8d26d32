# 3H and 3He with the soft model force and a Gaussian three-body force.
# Known from partial waves: -12.3665 and -11.3499 MeV, Fermi 0.333262, Gamow-Teller 0.304466.
# Variation: --set w=0 leaves out the three-body force, and gives -10.7707 and -9.7934.
problem: trinucleon
let: { w: -5 }
force: soft
threeBody: [{ strength: w, range: 3 }]
tolerance: 1e-3
