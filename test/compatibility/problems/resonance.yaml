# expect values.0 = [99.75, -10] within 1e-7
problem: resonance
domain: { x: [-inf, inf] }
equation: { potential: 100.25 sech(x)^2 }
levels: { near: 100, count: 1 }
