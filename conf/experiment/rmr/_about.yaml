title: "Song, Bao, Xing and Li: On randomized multiple row-action methods for linear feasibility problems"
published: published.csv
clock: paper
total: the five papers
claims:
  # Example 1
  - &both_win
    text: RMR and GRMR each beat SKM, GSKM and PASKM
    source: &gaussian [table1, table2, table3, table4]
    winner: [RMR, GRMR]
    each: true
  - {<<: *both_win, source: fig1}
  - {text: alpha = 1.05 is RMR's best step, source: table5, winner: {alpha: 1.05}}
  - text: A well chosen step, 1.05, is much cheaper than the shortest and the longest
    source: fig2
    winner: {alpha: 1.05}
    over: {alpha: [0.1, 1.85]}
    factor: 1.5

  # Example 2
  - {text: GRMR beats the other five on rank-deficient systems, source: [table6, table7], winner: GRMR}
  - {text: xi = -0.4 is GRMR's best momentum, source: fig3, winner: {xi: -0.4}}
  - text: xi = -0.4 is GRMR's best momentum on the system of Figure 3
    source: table8
    where: {n: 100}
    winner: {xi: -0.4}
    note: >
      The paper names no measure, and overstates if it means time: its counts bear this out, but it prints 0.94 s for
      xi = -0.2 against 0.96 s.

  # Examples 3 and 4
  - {text: "GRMR beats the other five on SuiteSparse, in iterations and time", source: table9, winner: GRMR}
  - {text: GRMR takes the least time on Netlib, source: table11, winner: GRMR}

  # Conclusions
  - {text: GRMR with a negative xi takes less time than RMR, source: *gaussian, winner: GRMR, over: RMR}
