# @package _global_
title: The alpha for which PASKM provably converges
caption: >
  Equation (29). The paper does not say which slice it draws: this is mu1 = 0.3, as in its Figure 3, for its choice p
  = 0 and for p = 1.
view:
  kind: figure
  panels:
    - {plot: formula, name: paskm_region, title: p=0, with: {mu1: 0.3, p: 0, deltas: [0.2, 0.5, 1]}}
    - {plot: formula, name: paskm_region, title: p=1, with: {mu1: 0.3, p: 1, deltas: [0.2, 0.5, 1]}}
