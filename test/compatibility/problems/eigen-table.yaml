# expect values = [1, 3] within 1e-9
problem: eigen
domain: { x: [-9, 9] }
equation:
  potential: { table: parabola.csv, columns: [x, V] }
mesh: { x: "-9 (3) 0 (3) 9" }
levels: 2
