problem: eigen
let: { coupling: 0 }
domain: { x: [-inf, inf], y: [-inf, inf] }
equation: { potential: x^2 + y^2 + coupling x^2 y^2 }
levels: 6
tolerance: 1e-8
sweep: { coupling: { from: 0.1, to: 2, points: 40 } }
