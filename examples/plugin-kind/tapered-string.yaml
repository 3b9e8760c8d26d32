# A string that thins toward one end, as a plugin's kind of problem. Run it with --plugin examples/plugin-kind/vibration.js
# Known answer: f = sqrt(T / rho) sqrt(1/4 + (n pi / ln 2)^2) / (2 pi), which is 72.5724, 144.4888, 216.5505.
# Try a square drum, with domain: { x: [0, 1], y: [0, 1] }.
problem: vibration
let: { T: 100, rho: 0.01 }
domain: { x: [0, 1] }
tension: T
density: rho / (1 + x)^2
modes: 3
