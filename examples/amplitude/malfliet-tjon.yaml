# The force MT-III at 300 MeV in the centre of mass, where many partial waves count (Holz and Glöckle 1988).
# Known answer: f = -0.134682 - 0.000762i backward, -0.238706 - 0.102844i at 90 degrees, and 2.930465 + 0.696089i forward.
# Try their other momentum, --set q=4.11, or add "method: packet" and loosen the tolerance to 1e-3.
problem: amplitude
let: { unit: 197.327053 / (2 * 2.379), q: 2.69 }
potential: mt-iii
kinetic: unit
energy: unit * q^2
cosines: [-1, 0, 1]
