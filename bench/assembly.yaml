# Large cells with a potential that varies: most of the time goes into their matrices.
problem: source
domain: { x: [0, pi], y: [0, pi], z: [0, pi] }
equation: { potential: sin(x y) cos(z), source: 1 }
element: { family: lagrange, degree: 9 }
mesh: { cell: simplex, cells: [4, 4, 4] }
probe: [[1, 1, 1]]
