# expect transmission = 1 within 1e-9
problem: scattering
domain: { x: [-inf, inf] }
equation: { potential: -2 sech(x)^2 }
energy: 0.3
