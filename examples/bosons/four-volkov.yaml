# Four bosons with the Volkov force, in MeV and fm: a model of the alpha particle.
# Known answer: -30.44517.
# Try --set A=16, or method: side, which gives -30.09678.
problem: bosons
let: { A: 4 }
count: A
potential: 144.86 exp(-(r/0.82)^2) - 83.34 exp(-(r/1.6)^2)
kinetic: 41.467
method: idea
tolerance: 1e-7
