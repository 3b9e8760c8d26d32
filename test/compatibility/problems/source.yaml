# expect values = [0.027777777777777776] within 1e-6
problem: source
domain: { polygon: [[0, 0], [1, 0], [0.5, sqrt(3)/2]] }
equation: { source: 1 }
probe: [[0.5, sqrt(1/12)]]
