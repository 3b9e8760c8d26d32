# Protons on carbon-12 by a separable potential, after Hlophe and Elster (2017).
# The elastic S of 1/2+ is -0.448896 - 0.236666i. Write the form factors with --curves factors.csv.
problem: optical
let: { lab: 35.2, size: 12^(1/3) }
projectile: proton
target: { mass: 11174.86, charge: 6, chargeRadius: 1.25 size, excitations: [4.43], deformations: [-0.61, 0.05] }
potential:
  real: { depth: 64.02 - 0.674 E, radius: 1.093 size, diffuseness: 0.619 }
  volume: { depth: "15.5 tanh(max(E - 20, 0) / 50)", radius: 1.22 size, diffuseness: 0.478 + 0.0043 E }
  surface: { depth: "E <= 21 ? exp(0.095 E) : max(10.29 - 0.145 E, 0)", radius: 1.25 size, diffuseness: 0.27 }
  spinOrbit: { depth: 6.2, radius: 1.05 size, diffuseness: 0.55 }
energy: lab
angles: [30, 60, 90, 120, 150]
separable: { form: eest, support: [25, 45, 65] }
