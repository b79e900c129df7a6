# @package _global_
defaults: [/experiment/skm/_equations]
title: SKM beside block Kaczmarz, on equations of numerical rank one
problems:
  - {name: correlated, width: 1.0e-16, label: "entries in [0.9, 0.9 + 1e-16]"}
  - {name: correlated, width: 1.0e-20, label: "entries in [0.9, 0.9 + 1e-20]"}
