# @package _global_
defaults: [/experiment/standard/_equations]
title: Consistent Ax = b
view: {speedup: RK}
problems:
  - {name: gaussian, m: 1000, n: 50, label: "{m}x{n}"}
  - {name: gaussian, m: 5000, n: 200, label: "{m}x{n}"}
  - {name: gaussian, m: 50, n: 1000, label: "{m}x{n}"}
  - {name: gaussian, m: 200, n: 5000, label: "{m}x{n}"}
  - name:
      [suitesparse/ash958, suitesparse/WorldCities, suitesparse/ch8-8-b1, suitesparse/bibd_16_8, suitesparse/crew1,
      suitesparse/df2177]
