# @package _global_
defaults: [/experiment/trgs/_consistent]
title: Consistent systems on SuiteSparse matrices
problems:
  - name: suitesparse/abtaha2
  - name: suitesparse/divorce
  - name: suitesparse/Cities
  - {name: suitesparse/bibd_81_3, transpose: true}
  - name: suitesparse/WorldCities
