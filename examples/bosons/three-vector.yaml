# Three bosons with the Malfliet-Tjon V force, from the Faddeev equation in momentum vectors (Elster et al. 1999).
# Known from partial waves: the level is -7.7366 MeV, and the kinetic energy 29.7776 MeV.
# Variation: method: side keeps the force in S waves only, and gives -7.5398. --out FILE.svg draws the momentum distributions.
problem: bosons
count: 3
potential: (1438.4812 exp(-3.11 r) - 570.3316 exp(-1.55 r)) / r
kinetic: 41.47
method: faddeev
