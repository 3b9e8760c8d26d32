# A force with all six operators, given in momentum space. It is the one named "soft".
# Known answer: it binds the deuteron at -2.34470 MeV.
# Try a weaker pion, --set pion=1, and see the D state shrink.
problem: nucleon-nucleon
state: deuteron
let:
  pion: 1.5
  cutoff: exp(-(kp / 2.5)^4 - (k / 2.5)^4)
force:
  momentum:
    central: -2.1 cutoff
    spinSpin: 0.17 cutoff
    spinOrbit: 0.1 cutoff
    normal: 0.02 cutoff
    sum: 0.03 cutoff
    transfer: -pion tau cutoff / (kp^2 + k^2 - 2 kp k x + 0.49)
