title: "Song, Bao, Xing and Li: On randomized multiple row-action methods for linear feasibility problems"
published: published.csv
clock: paper
total: the five papers
claims:
  - {text: GRMR beats RMR, source: [table1, table2, table3, table4, table6, table7, table9], winner: GRMR, over: RMR}
  - text: RMR beats SKM, GSKM and PASKM
    source: [table1, table2, table3, table4]
    winner: RMR
    over: [SKM, GSKM, PASKM*]
  - {text: alpha = 1.05 is RMR's best step in most cells, source: table5, winner: {alpha: 1.05}, share: most}
  - {text: xi = -0.4 is GRMR's best momentum, source: table8, winner: {xi: -0.4}}
  - {text: GRMR is fastest on real data, source: [table9, table11], winner: GRMR}
