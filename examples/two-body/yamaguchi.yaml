# Yamaguchi's separable force at k = 0.1, by Osborn's expansion in the eigenfunctions of a box.
# Known answer: the closed form gives 2.628005, which is -0.513588 modulo pi.
# Variation: weaken it to a strength of -6, where the bound state is lost and the phase changes sign.
problem: two-body
potential:
  separable:
    - { strength: -8.110, formFactor: 1 / (p^2 + 1.444^2) }
energy: 0.1^2
method: moments
