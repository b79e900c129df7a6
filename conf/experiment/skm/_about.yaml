title: "De Loera, Haddock and Needell: A sampling Kaczmarz-Motzkin algorithm for linear feasibility"
published: published.csv
clock: paper
total: the five papers
claims:
  - {text: SKM beats both LP solvers (here HiGHS) on most LPs, source: table1, winner: SKM, share: most, measures: [own, paper]}
