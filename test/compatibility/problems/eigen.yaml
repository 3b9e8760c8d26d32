# expect values = [0.5, 1.5] within 1e-9
problem: eigen
let: { split: 1/2 }
domain: { x: [-inf, inf] }
equation: { weight: 2, stiffness: 2, potential: [[x^2, split], [split, x^2]] }
levels: { below: 2 }
tolerance: 1e-10
