title: "Liao, Lu and Yin: A two-step randomized Gauss-Seidel method for solving large-scale linear least squares problems"
published: published.csv
clock: paper
total: the five papers
claims:
  - text: TRGS beats its rivals on coherent matrices
    source: [table1, table2, table3, table4, table5, table6]
    winner: TRGS
  - text: TRGS does not depend on t (within a factor 1.5)
    source: [table1, table2, table3, table4, table5, table6]
    where: {label: TRGS}
    per: [m, n]
    winner: {t: 0.1}
    within: 1.5
    quantity: iterations
  - text: RGS2 depends on t (by a factor 10 or more)
    source: [table1, table2, table3, table4, table5, table6]
    where: {label: RGS2}
    per: [m, n]
    winner: {t: 0.1}
    over: {t: 0.8}
    factor: 10
    quantity: iterations
  - {text: TRGS beats its rivals on most sparse matrices, source: [table8, table9], winner: TRGS, share: most}
