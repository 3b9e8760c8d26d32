# expect crossSections = [557.746] within 0.1
problem: fusion
projectile: { mass: 16, charge: 8 }
target: { mass: 144, charge: 62, radiusParameter: 1.06, vibration: { energy: 1.81, beta: 0.205, multipole: 3, phonons: 1 } }
potential: { depth: 105.1, radiusParameter: 1.1, diffuseness: 0.75 }
energy: [72]
matchingRadius: 30
inner: kantbp
