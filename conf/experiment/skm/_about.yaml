title: "De Loera, Haddock and Needell: A sampling Kaczmarz-Motzkin algorithm for linear feasibility"
summary: >
  It publishes times only. Its best sample sizes are those of its clock, which bills a stopping test to every
  iteration. SciPy's trust-constr and SLSQP stand in for fmincon.
published: published.csv
clock: paper
total: the five papers
claims:
  # The paper grants that beta = m needs the fewest iterations, so its claims of time leave those out.
  - &between
    text: For every lambda, the fastest beta lies between 1 and m
    source: fig4
    place: section 3.1
    winner: [{beta: {min: 2, max: 9999}}, {m: 40000, beta: 10000}]
    per: [problem, delta]
    share: all
    measures: &work [passes, own, paper]
  - text: Some lambda above 1 is faster than lambda = 1
    source: fig4
    place: section 3.1
    winner: {delta: {min: 1.01}}
    measures: *work
  - text: On Gaussian rows the fastest lambda is from 1.4 to 1.6
    source: fig4
    place: section 3.1
    where: {name: gaussian}
    winner: {delta: {min: 1.4, max: 1.6}}
    measures: *work
  - text: On correlated rows the fastest lambda is 2
    source: fig4
    place: section 3.1
    where: {name: correlated}
    winner: {delta: 2}
    measures: *work
  - text: beta = m needs the fewest iterations
    source: fig5
    place: section 4.1
    winner: {beta: 50000}
    measures: [iterations]
    note: The paper says this of SKM in general. Its text draws no conclusion from Figure 5.
  - text: The larger beta, the fewer the iterations
    source: fig6
    place: section 3.1
    order: {beta: [50000, 10000, 5000, 1000, 500, 100, 50]}
    measures: [iterations]
  - text: A beta of about 5000 takes the least time
    source: fig6
    place: section 3.1
    winner: {beta: {min: 2500, max: 10000}}
    measures: *work
    note: We read "about" as within a factor of 2.
    cause: &clock
      text: It holds under the paper's clock, which bills a stopping test to each iteration and so penalises cheap steps
      test: The same trials are judged under both clocks.
  - text: The fastest beta need not be 1 or m
    source: fig7
    place: section 4.1
    winner: {beta: {min: 2, max: 49999}}
    per: [tol]
    share: some
    measures: *work
    cause: *clock
    note: Of Figure 7 the paper says only that the best beta depends on the halting error, which compares no costs.
  - text: beta = m satisfies rows in the fewest iterations
    source: fig8
    place: section 3.1
    winner: {beta: 50000}
    per: [delta]
    until: &three_quarters {satisfied: 0.75} # ours: half the rows hold at x0
    measures: [iterations]
  - text: A beta between 1 and m satisfies rows in less time than beta = m
    source: fig8
    place: section 3.1
    winner: {beta: {min: 2, max: 49999}}
    over: {beta: 50000}
    per: [delta]
    until: *three_quarters
    measures: *work
  - text: At first, rows are satisfied soonest with a beta between 1 and m together with a lambda above 1
    source: fig8
    place: section 3.1
    winner: {beta: {min: 2, max: 49999}, delta: 1.6}
    until: *three_quarters
    measures: *work

  # Each range ends below the m of the smaller problem.
  - &on_data
    <<: *between
    source: fig9
    place: section 3.2
    winner: [{beta: {min: 2, max: 568}}, {beta: {min: 570, max: 29999}}]
  - &on_a_small_lp
    <<: *on_data
    source: fig10
    winner: {beta: {min: 2, max: 388}}
    cause:
      text: On a small LP a step that reads every row costs half a stopping test, so beta = m can win by its few iterations
      test: Under our own clock, which bills no test, beta = m is several times slower than the best.
  - {<<: *on_a_small_lp, source: fig11, winner: {beta: {min: 2, max: 376}}}
  - {<<: *on_data, source: fig12, winner: {beta: {min: 2, max: 1046}}}
  - {<<: *on_data, source: fig13, winner: {beta: {min: 2, max: 590}}}
  - {<<: *on_a_small_lp, source: fig14, winner: {beta: {min: 2, max: 564}}}

  - text: SKM compares favourably with the other codes, being the faster in most pairings with them
    source: table1
    place: section 3.3
    order: {label: [SKM, trust-constr, "-", SKM, SLSQP]} # two pairs on each LP; "-" names no row, and parts them
    share: most
    measures: [own, paper]
  - text: Block Kaczmarz is faster than SKM on Gaussian rows, each at its best size
    source: fig15
    place: section 3.3
    where: {name: gaussian}
    winner: block Kaczmarz
  - text: SKM can be faster than block Kaczmarz when the blocks are numerically ill-conditioned
    source: fig16
    place: section 3.3
    where: {block_size: {min: 2}}
    winner: SKM
    share: some
    cause:
      text: At our tolerance, which the paper does not give, these systems have rank one, so the times are those of set-up
      test: Both methods stop after one iteration in the median, at every sample size and block size.
