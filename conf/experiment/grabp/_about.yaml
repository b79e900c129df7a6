title: "Zhu, Lei and Xie: A greedy randomized average block projection method for linear feasibility problems"
published: published.csv
clock: paper
total: the five papers
claims:
  # Section 4.2
  - text: GRABP-a with w = 1.95 takes the least time in most cells
    source: &random [table1, table2, table3, table4]
    winner: GRABP-a (w=1.95)
    share: most
  - {text: "GRABP-a: w = 1.95 beats w = 1", source: *random, winner: GRABP-a (w=1.95), over: GRABP-a (w=1)}
  - text: "GRABP-c: 1.95/zeta beats 1/zeta"
    source: *random
    winner: GRABP-c (alpha=1.95/zeta)
    over: GRABP-c (alpha=1/zeta)

  # Section 4.3
  - text: Every other method beats RP on SuiteSparse, in iterations and time
    source: table6
    winner: [GRABP*, PASKM, GSKM, SKM]
    over: RP
    each: true
    note: >
      The paper overstates. Its counts bear this out, but on every matrix of its table RP takes less time than one of
      the others, and on five it takes less than SKM.
  - {text: GRABP-a with w = 1.95 beats the rest on SuiteSparse, source: table6, winner: GRABP-a (w=1.95)}
  - {text: "GRABP-a, with one w or the other, takes the least time on Netlib", source: table7, winner: GRABP-a*}

  # Section 4.4
  - &fewer_blocks
    text: The fewer the blocks, the faster GRABP-a is, down to t = 2
    source: fig1
    order: {blocks: [2, 5, 10, 50, 100, norm]}
    per: [w]
  - &longer_step
    text: w = 1.95 beats w = 1 at every t
    source: fig1
    winner: {w: 1.95}
    per: [blocks]
    share: all
  - {<<: *fewer_blocks, source: fig2, order: {blocks: [2, 5, 10, 50, 100, 200]}}
  - {<<: *longer_step, source: fig2}
