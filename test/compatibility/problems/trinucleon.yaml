# expect values = [-10.7707] within 0.1
problem: trinucleon
force: soft
nucleus: triton
tolerance: 1e-2
