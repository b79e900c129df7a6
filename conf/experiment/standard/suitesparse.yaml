# @package _global_
defaults: [/experiment/standard/_equations]
title: Consistent Ax = b on the SuiteSparse collection
trials: 3
stop: {max_seconds: 0.5}
view:
  speedup: RK
  panels:
    - {plot: performance, split: [group]}
problems:
  - group: tall or square
    name:
      [suitesparse/abtaha2, suitesparse/ash219, suitesparse/ash608, suitesparse/ash958, suitesparse/cage10,
      suitesparse/ch3-3-b1, suitesparse/ch8-8-b1, suitesparse/Cities, suitesparse/deltaX, suitesparse/divorce,
      suitesparse/flower_5_1, suitesparse/Franz1, suitesparse/illc1033, suitesparse/illc1850, suitesparse/Maragal_2,
      suitesparse/Maragal_4, suitesparse/mk10-b2, suitesparse/mycielskian3, suitesparse/rel7, suitesparse/shar_te2-b2,
      suitesparse/Trefethen_20, suitesparse/Trefethen_300, suitesparse/well1033, suitesparse/well1850,
      suitesparse/WorldCities]
  - group: wide
    name:
      [suitesparse/bibd_16_8, suitesparse/crew1, suitesparse/df2177, suitesparse/lp_adlittle, suitesparse/lp_afiro,
      suitesparse/lp_agg, suitesparse/lp_bandm, suitesparse/lp_blend, suitesparse/lp_brandy, suitesparse/lp_degen2,
      suitesparse/lp_finnis, suitesparse/lp_fit1d, suitesparse/lp_recipe, suitesparse/lp_sc50b, suitesparse/lp_scorpion,
      suitesparse/lp_scsd1, suitesparse/lp_scsd6, suitesparse/lp_share2b, suitesparse/lp_stocfor1, suitesparse/model1,
      suitesparse/nemsafm, suitesparse/stat96v5]
