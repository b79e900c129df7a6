title: "Zhu, Lei and Xie: A greedy randomized average block projection method for linear feasibility problems"
published: published.csv
clock: paper
total: the five papers
claims:
  - text: GRABP-a with w = 1.95 is fastest in most cells
    source: [table1, table2, table3, table4]
    winner: GRABP-a (w=1.95)
    share: most
  - text: "GRABP-a: w = 1.95 beats w = 1"
    source: [table1, table2, table3, table4]
    winner: GRABP-a (w=1.95)
    over: GRABP-a (w=1)
  - text: "GRABP-c: 1.95/zeta beats 1/zeta"
    source: [table1, table2, table3, table4]
    winner: GRABP-c (alpha=1.95/zeta)
    over: GRABP-c (alpha=1/zeta)
  - {text: GRABP-a with w = 1.95 is fastest on SuiteSparse, source: table6, winner: GRABP-a (w=1.95)}
  - {text: GRABP-a is fastest on Netlib, source: table7, winner: GRABP-a*}
