# The problem of peers/laplace_dolfinx.py 3 14 3.
problem: eigen
let: { n: 14 }
domain: { x: [0, pi], y: [0, pi], z: [0, pi] }
element: { family: lagrange, degree: 3 }
mesh: { cell: simplex, cells: [n, n, n] }
levels: 10
