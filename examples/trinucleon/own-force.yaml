# The triton with a force of your own: here that of Malfliet and Tjon, V, which depends on neither spin nor isospin.
# The state is then symmetric in space, so the known answer is that of three bosons: -7.7366 MeV.
# Variation: add tensor: 10 tau exp(-r^2) under local, or let the strength depend on the number of protons in the pair.
problem: trinucleon
nucleus: triton
force:
  local:
    central: (1438.4812 exp(-3.11 r) - 570.3316 exp(-1.55 r)) / r
tolerance: 1e-3
