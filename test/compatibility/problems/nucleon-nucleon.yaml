# expect energy = -2.242211 within 1e-5
problem: nucleon-nucleon
state: deuteron
force: av18
kinetic: 41.4710806
