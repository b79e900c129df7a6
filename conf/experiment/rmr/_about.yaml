title: "Song, Bao, Xing and Li: On randomized multiple row-action methods for linear feasibility problems"
summary: >
  Tables 1, 5 and 9 fit blocks that are visited in sweeps, where the text draws them independently. Its counts on
  ch7-8-b1, and those of its rivals on the two ash matrices, are unexplained.
published: published.csv
clock: paper
total: the five papers
claims:
  - &both_win
    text: RMR and GRMR each beat SKM, GSKM and PASKM
    source: &gaussian [table1, table2, table3, table4]
    place: Example 1
    winner: [RMR, GRMR]
    each: true
  - {<<: *both_win, source: fig1}
  - {text: alpha = 1.05 is RMR's best step, source: table5, place: Example 1, winner: {alpha: 1.05}}
  - text: A well chosen step is much cheaper than a poor one
    source: fig2
    place: Example 1
    winner: {alpha: 1.05}
    over: {alpha: [0.1, 1.85]}
    factor: 1.5
    note: We compare the step that the paper prefers, 1.05, with its shortest and its longest.

  - {text: GRMR beats the other five on rank-deficient systems, source: [table6, table7], place: Example 2, winner: GRMR}
  - text: xi = -0.4 is GRMR's best momentum
    source: fig3
    place: Example 2
    winner: {xi: -0.4}
    note: The paper says this of Figure 3 only, and names no measure.

  - {text: "GRMR beats the other five on SuiteSparse, in iterations and time", source: table9, place: Example 3, winner: GRMR}
  - {text: GRMR takes the least time on Netlib, source: table11, place: Example 4, winner: GRMR}

  - text: GRMR with a negative xi takes less time than RMR
    source: *gaussian
    place: section 5
    winner: GRMR
    over: RMR
    note: The conclusions name no table and no rival. We test it against RMR, where the paper's own times bear it out.

fitted:
  - text: RMR and GRMR visit the blocks in reshuffled sweeps
    cells: [{source: [table1, table9], label: [RMR, GRMR]}, table5]
    solver: {block_order: reshuffled}
    reason: >
      The blocks of ch6-6-b5 share no column, so each needs a visit. Independent draws take about 500 iterations to meet
      them all, and the paper prints 104. Table 3 fits independent draws, and is left as it is.
    fitted_on: {source: table9, problem: ch6-6-b5, label: [RMR, GRMR]}
    predicted:
      - {source: table9, problem: [ash219, ash958, well1033, illc1850], label: [RMR, GRMR]}
      - {source: table1, label: [RMR, GRMR]}
      - {source: table5, label: [RMR alpha=0.55, RMR alpha=0.8, RMR alpha=1.*]}
  - text: tau is 7 on ch6-6-b5
    cells: {source: table9, problem: ch6-6-b5, label: [RMR, GRMR]}
    solver: {block_size: 7}
    reason: >
      Its squared norm is 6, and a rounding error upwards makes the ceiling 7. That gives 103 blocks, and the published
      104 and 619 are 103 + 1 and 6 x 103 + 1.
    fitted_on: {source: table9, problem: ch6-6-b5, label: GRMR}
    predicted: {source: table9, problem: ch6-6-b5, label: RMR}
  - text: The step printed as 0.10 is 0.05
    cells: &first_step {source: table5, label: RMR alpha=0.1}
    solver: {alpha: 0.05}
    reason: From 0.55 to 1.55 the steps rise by 0.25, and the six published counts are twice those of a step of 0.1.
    fitted_on: *first_step
  - text: The step printed as 0.40 is 0.3
    cells: &second_step {source: table5, label: RMR alpha=0.4}
    solver: {alpha: 0.3}
    reason: It lies between 0.05 and 0.55 in steps of 0.25, and one number fits six counts.
    fitted_on: *second_step
  - text: RMR and GRMR draw the blocks uniformly on the LPs
    cells: {source: table11, label: [RMR, GRMR]}
    solver: {block_order: uniform}
    reason: >
      The paper has both solve all four LPs. Drawn by norm, the light blocks are so rare that neither solves adlittle
      or recipe in five million iterations. Drawn uniformly, both solve all four.
    fitted_on: {source: table11, label: RMR}
    predicted: {source: table11, label: GRMR}

causes:
  - cells: {source: table7, problem: 5000x250, label: PASKM2}
    text: The smallest singular value of a UDV matrix is random, so its counts vary widely
    test: With trials=60 the published count is within spread.
  - cells: {source: table8, problem: 5000x150, label: GRMR xi=-0.6}
    text: This momentum is at the edge of stability
    test: In the reference run 6 of 20 trials converge here, all at n = 100, and none from n = 200, as in the paper.
