title: "Liao, Lu and Yin: A two-step randomized Gauss-Seidel method for solving large-scale linear least squares problems"
published: published.csv
clock: paper
total: the five papers
claims:
  # Examples 4.2 and 4.3
  - text: TRGS beats its rivals on consistent coherent systems, in iterations and time
    source: [table1, table2, table3]
    winner: TRGS
  - text: TRGS beats its rivals on inconsistent coherent systems, in iterations and time
    source: [table4, table5, table6]
    winner: TRGS
    note: >
      The paper overstates its table as printed, which is probably misprinted. Its counts bear the claim out, but Table 4
      gives REK 0.108 s and 0.158 s at m = 4000 and 5000, after 0.65 s at m = 3000. Ten times those would fit.
  - text: TRGS, GTRK and TREK cost about the same at every t
    source: [table1, table2, table3, table4, table5, table6]
    where: {series: [TRGS, GTRK, TREK]}
    per: [series, m, n]
    winner: {t: 0.1}
    within: 1.5
  - {text: TRGS is much cheaper than RGS2, source: fig2, winner: TRGS, factor: 1.5}
  - &sensitive
    text: RGS2 costs much more as t grows
    source: fig2
    where: {series: RGS2}
    per: [m]
    order: {t: [0.1, 0.5, 0.8]}
    factor: 1.5
  - &steady
    text: TRGS costs about the same at every t
    source: fig2
    where: {series: TRGS}
    per: [m]
    winner: {t: 0.1}
    within: 1.5
  - {text: TRGS is cheaper than RGS2, source: fig3, winner: TRGS}
  - {<<: *sensitive, source: fig3}
  - {<<: *steady, source: fig3}

  # Example 4.4
  - text: TRGS needs the least time on sparse matrices
    source: [table8, table9]
    winner: TRGS
    measures: [passes, own, paper]
  - text: TRGS needs the fewest iterations on sparse matrices
    source: [table8, table9]
    winner: TRGS
    measures: [iterations]
    quantity: iterations
    note: The paper overstates. Its RGS2 needs fewer on bibd_81_3 in both tables, and on abtaha2 in Table 9.
  - &divorce {text: "TRGS beats its rivals on divorce, in iterations and time", source: fig4, winner: TRGS}
  - {<<: *divorce, source: fig5}

  # Examples 4.5 and 4.6
  - text: TRGS converges much faster than its rivals on the tomography problem
    source: fig7
    winner: TRGS
    factor: 1.5
    until: {error: 1.0e-4}
    note: Compared at an RSE of 1e-4, our choice, because most runs end at the cap.
  - {text: TRGS converges much faster than RGS and RGS2 on Phillips' problem, source: fig8, winner: TRGS, factor: 1.5}
