# Most of the time goes into the surface problems in y and z, one at each x.
problem: eigen
domain: { x: [-5, 5], y: [-5, 5], z: [-5, 5] }
equation: { potential: x^2 + 2 y^2 + 3 z^2 + x y z / 5 + 2 sin(x + y) cos(z) }
reduce: { along: x, channels: 8 }
levels: 1
tolerance: 1e-8
