title: "Liao, Lu and Yin: A two-step randomized Gauss-Seidel method for solving large-scale linear least squares problems"
summary: >
  Its counts hold as described. In our code GTRK is as quick as TRGS on the consistent systems.
published: published.csv
clock: paper
total: the five papers
claims:
  - text: TRGS beats its rivals on consistent coherent systems, in iterations and time
    source: [table1, table2, table3]
    place: Example 4.2
    winner: TRGS
    cause:
      text: GTRK needs about as many iterations, and its step reads two rows of 50 entries, not two columns of m
      test: In the reference run the claim ties in iterations in 13 of its 15 cases, and loses all 15 in passes.
  - text: TRGS beats its rivals on inconsistent coherent systems, in iterations and time
    source: [table4, table5, table6]
    place: Example 4.3
    winner: TRGS
    note: >
      Only two probable misprints stand against it: Table 4 gives REK 0.108 s and 0.158 s at m = 4000 and 5000, after
      0.65 s at m = 3000. Ten times those would fit.
  - text: TRGS, GTRK and TREK cost about the same at every t
    source: [table1, table2, table3, table4, table5, table6]
    place: Examples 4.2 and 4.3
    where: {series: [TRGS, GTRK, TREK]}
    per: [series, m, n]
    winner: {t: 0.1}
    within: 1.5
  - {text: TRGS is much cheaper than RGS2, source: fig2, place: Example 4.2, winner: TRGS, factor: 1.5}
  - &sensitive
    text: RGS2 costs much more as t grows
    source: fig2
    place: Example 4.2
    where: {series: RGS2}
    per: [m]
    order: {t: [0.1, 0.5, 0.8]}
    factor: 1.5
  - &steady
    text: TRGS costs about the same at every t
    source: fig2
    place: Example 4.2
    where: {series: TRGS}
    per: [m]
    winner: {t: 0.1}
    within: 1.5
  - {text: TRGS is cheaper than RGS2, source: fig3, place: Example 4.3, winner: TRGS}
  - {<<: *sensitive, source: fig3, place: Example 4.3}
  - {<<: *steady, source: fig3, place: Example 4.3}

  - text: TRGS needs the least time on sparse matrices
    source: [table8, table9]
    place: Example 4.4
    winner: TRGS
    measures: [passes, own, paper]
  - text: TRGS needs the fewest iterations on sparse matrices
    source: [table8, table9]
    place: Example 4.4
    winner: TRGS
    measures: [iterations]
    quantity: iterations
    note: In the paper's own tables RGS2 needs fewer on bibd_81_3, by 2%, and in Table 9 on abtaha2.
  - &divorce
    text: TRGS beats its rivals on divorce, in iterations and time
    source: fig4
    place: Example 4.4
    winner: TRGS
  - {<<: *divorce, source: fig5}

  - text: TRGS converges much faster than its rivals on the tomography problem
    source: fig7
    place: Example 4.5
    winner: TRGS
    factor: 1.5
    until: {error: 1.0e-4}
    note: Compared at an RSE of 1e-4, our choice, because most runs end at the cap.
    cause:
      text: The paper may show one run, and runs vary widely. That accounts for RGS2, but not for PREK, which leads in ours
      test: In the reference run a quarter of all pairings of trials put TRGS 1.5 times ahead of RGS2, and none of PREK.
  - text: TRGS converges much faster than RGS and RGS2 on Phillips' problem
    source: fig8
    place: Example 4.6
    winner: TRGS
    factor: 1.5
    cause:
      text: An iteration of RGS2 costs more in the authors' code than in ours, which would make TRGS twice as fast there
      test: In the paper's tables it costs 1.40 times one of TRGS, in the median. Our RGS2 needs 1.43 times the iterations.

causes:
  - cells: {source: table8, problem: Cities, label: TRGS}
    text: The count varies widely, and the paper may report one run
    test: With trials=200 the published count is within spread.
