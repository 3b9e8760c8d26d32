# Excitation of hydrogen to 2s and 2p by an electron of 0.81 Ry, in the singlet S wave.
# Known answer: from 1s, the cross sections are 0.5728, 0.0590 and 0.0255 pi a0^2; from 2s to 2p, 2.97.
# Try --set energy=0.93, where n = 3 is open too.
problem: electron-hydrogen
let: { energy: 0.81 }
momentum: sqrt(energy)
spin: 0
