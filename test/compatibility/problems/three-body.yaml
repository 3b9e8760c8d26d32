# expect values = [-2.903724377] within 3e-5
problem: three-body
masses: [1, 1, inf]
charges: [-1, -1, 2]
symmetry: symmetric
method: perimetric
levels: 1
tolerance: 1e-5
