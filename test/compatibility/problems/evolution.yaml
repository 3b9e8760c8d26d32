# expect observed.position = -1.5707963267948966 within 1e-7
problem: evolution
domain: { x: [-inf, inf] }
equation: { stiffness: 1/2, potential: x^2 / 2 + x sin(t) }
initial: { level: 1 }
time: [0, pi]
observe: { position: x }
order: 6
tolerance: 1e-8
