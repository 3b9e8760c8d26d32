# expect values = [3] within 1e-6
problem: eigen
domain: { x: [-7, 7], y: [-7, 7] }
equation: { potential: x^2 + 4 y^2 }
reduce: { along: x, channels: 2 }
levels: 1
