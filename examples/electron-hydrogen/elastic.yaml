# The singlet S-wave phase shifts of an electron that meets a hydrogen atom, below the first excitation.
# Known answer: 2.5537, 2.0670, 1.6968, 1.4156, 1.2011, 1.0411, 0.9310 and 0.8877; the first three are printed less pi.
# Try the triplet with --set s=1, and --out phases.svg.
problem: electron-hydrogen
let: { s: 0 }
momentum: { from: 0.1, to: 0.8, points: 8 }
spin: s
