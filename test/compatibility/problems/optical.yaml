# expect waves.0.S.0.0 = [-0.0913, -0.535954] within 1e-5
problem: optical
let: { size: 12^(1/3) }
projectile: neutron
target: { mass: 11174.86, charge: 6, excitations: [4.43], deformations: [-0.65, 0.05] }
potential:
  real: { depth: 64.02 - 0.674 E, radius: 1.093 size, diffuseness: 0.619 }
  surface: { depth: 1.16 + 0.251 E, radius: 1.319 size, diffuseness: 0.327 }
  spinOrbit: { depth: 6.2, radius: 1.05 size, diffuseness: 0.55 }
energy: 20.9
angles: [30]
separable: { form: eest, support: [6, 40], highestSpin: 1/2 }
