title: "Zhu, Lei and Xie: A greedy randomized average block projection method for linear feasibility problems"
summary: >
  Its counts hold once the unstated parameters of SKM, GSKM and PASKM are inferred. Several claims about time need its
  clock, which bills a stopping test to every iteration.
published: published.csv
clock: paper
total: the five papers
claims:
  - text: GRABP-a with w = 1.95 takes the least time in most cells
    source: &random [table1, table2, table3, table4]
    place: section 4.2
    winner: GRABP-a (w=1.95)
    share: most
    cause: &clock
      text: It holds under the paper's clock, which bills a stopping test to each iteration and so penalises cheap steps
      test: The same trials are judged under both clocks.
  - text: "GRABP-a: w = 1.95 beats w = 1"
    source: *random
    place: section 4.2
    winner: GRABP-a (w=1.95)
    over: GRABP-a (w=1)
  - text: "GRABP-c: 1.95/zeta beats 1/zeta"
    source: *random
    place: section 4.2
    winner: GRABP-c (alpha=1.95/zeta)
    over: GRABP-c (alpha=1/zeta)

  - text: Every other method beats RP on SuiteSparse, in iterations and time
    source: table6
    place: section 4.3.1
    winner: [GRABP*, PASKM, GSKM, SKM]
    over: RP
    each: true
    cause: *clock
    note: >
      The paper's counts bear this out. In its times RP is ahead of at least one other method on every matrix, and of
      SKM on five.
  - text: GRABP-a with w = 1.95 beats the rest on SuiteSparse
    source: table6
    place: section 4.3.1
    winner: GRABP-a (w=1.95)
    cause: *clock
  - text: GRABP-a, with one w or the other, takes the least time on Netlib
    source: table7
    place: section 4.3.2
    winner: GRABP-a*
    cause: *clock

  - &fewer_blocks
    text: The fewer the blocks, the faster GRABP-a is, down to t = 2
    source: fig1
    place: section 4.4
    order: {blocks: [2, 5, 10, 50, 100, norm]}
    per: [w]
  - &longer_step
    text: w = 1.95 beats w = 1 at every t
    source: fig1
    place: section 4.4
    winner: {w: 1.95}
    per: [blocks]
    share: all
  - {<<: *fewer_blocks, source: fig2, order: {blocks: [2, 5, 10, 50, 100, 200]}}
  - {<<: *longer_step, source: fig2}

fitted:
  - text: PASKM's mu1 is about 0 on the singular matrices
    cells: {source: table6, problem: [ch8-8-b1, Franz1], label: PASKM}
    solver: {mu1: 1.0e-12}
    reason: >
      Their A'A has an eigenvalue that is 0 but for rounding. With that in place of the smallest positive one PASKM is
      SKM, and on ch8-8-b1 the paper prints 426.1 for the one and 429.5 for the other.
    fitted_on: {source: table6, problem: ch8-8-b1, label: PASKM}
    predicted: {source: table6, problem: Franz1, label: PASKM}

causes:
  - cells: {source: table2, problem: 5000x100, label: GRABP-c*}
    text: The paper's ten instances probably include a hard one, as its RP is high in the same column
    test: With trials=100 both counts are within spread.
  - cells: {source: table7, problem: fit1d, label: [SKM, GSKM, PASKM]}
    text: The published means probably include runs that were cut off at 50 s
    test: >
      Their mean times are 47, 39 and 49 s. At the paper's pace, 50 s is 43,000 iterations of SKM and 33,000 of PASKM,
      and a trial of ours (seed=2112) needs 176,000 and 101,000.
