# The deuteron of Argonne v18 without its electromagnetic terms (Veerasamy 2011).
# Known answer: the energy is -2.242211 MeV, and the D state has the probability 0.057759.
# Try the force { base: av18, local: { tensor: 5 r^2 exp(-r^2) } }, which weakens the tensor force.
problem: nucleon-nucleon
state: deuteron
force: av18
kinetic: 41.4710806
