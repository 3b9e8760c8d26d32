# expect phaseShift = 0.8877 within 2e-3
problem: electron-hydrogen
momentum: 0.8
spin: 0
tolerance: 1e-3
