# Most of the time goes into the surface problems, one at each hyperradius.
problem: three-body
masses: [1, 1, inf]
charges: [-1, -1, 2]
symmetry: symmetric
method: hyperspherical
channels: 60
tolerance: 1e-8
