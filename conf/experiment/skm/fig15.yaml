# @package _global_
defaults: [/experiment/skm/_equations]
title: SKM beside block Kaczmarz, on Gaussian and correlated equations
problems:
  - {name: gaussian, label: Gaussian}
  - {name: correlated, width: 1.0e-5, label: "entries in [0.9, 0.9 + 1e-5]"}
