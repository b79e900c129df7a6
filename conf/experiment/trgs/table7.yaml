# @package _global_
title: Properties of the SuiteSparse matrices
properties: [m, n, density, cond]
problems:
  - name: suitesparse/abtaha2
  - name: suitesparse/divorce
  - name: suitesparse/Cities
  - {name: suitesparse/bibd_81_3, transpose: true}
  - name: suitesparse/WorldCities
