# expect phaseShift = 0.8606308 within 2e-6
problem: two-body
potential: reid-1s0
kinetic: 41.47
l: 0
energy: 12
method: complex-kohn
