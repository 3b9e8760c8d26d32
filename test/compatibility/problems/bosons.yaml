# expect values = [-30.44517] within 1e-4
problem: bosons
count: 4
potential: volkov
kinetic: 41.467
method: idea
