# expect amplitudes.0 = [2.930465, 0.696089] within 1e-3
problem: amplitude
let: { unit: 197.327053 / (2 * 2.379) }
potential: { yukawa: [{ strength: 1438.72, decay: 3.11 }, { strength: -626.885, decay: 1.55 }] }
kinetic: unit
energy: unit * 2.69^2
cosines: [1]
tolerance: 1e-4
