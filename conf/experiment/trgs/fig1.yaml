# @package _global_
defaults: [/experiment/trgs/_paper]
title: Column correlation and convergence bounds against t
caption: >
  Medians over matrices of size 2000 x 100, uniform on (t, 1).
properties: [coherence, psi_rgs, psi_rgs_squared, psi_rgs2, psi_trgs]
problems:
  - name: uniform
    m: 2000
    n: 100
    t: [0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95]
view:
  kind: figure
  panels:
    - {plot: properties, x: t, quantities: [coherence], ylabel: mean column correlation}
    - {plot: properties, x: t, quantities: [psi_rgs, psi_rgs_squared, psi_rgs2, psi_trgs], ylabel: bound on the factor}
