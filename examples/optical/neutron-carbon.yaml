# Neutrons on carbon-12 and its 2+ level, by the potential of Olsson et al. (1989).
# At 30 and 90 degrees the elastic cross sections are 370.404 and 17.7121 mb/sr. Try --set beta2=0.
problem: optical
let: { lab: 20.9, beta2: -0.65, size: 12^(1/3) }
projectile: neutron
target: { mass: 11174.86, charge: 6, excitations: [4.43], deformations: [beta2, 0.05] }
potential:
  real: { depth: 64.02 - 0.674 E, radius: 1.093 size, diffuseness: 0.619 }
  surface: { depth: 1.16 + 0.251 E, radius: 1.319 size, diffuseness: 0.327 }
  spinOrbit: { depth: 6.2, radius: 1.05 size, diffuseness: 0.55 }
energy: lab
angles: [30, 60, 90, 120, 150]
