# expect inelasticity = 0.9782 within 1e-2
problem: neutron-deuteron
energy: 14.1
spin: 3/2
tolerance: 1e-2
