title: "De Loera, Haddock and Needell: A sampling Kaczmarz-Motzkin algorithm for linear feasibility"
published: published.csv
clock: paper
total: the five papers
claims:
  # Section 3.1. The paper grants that beta = m needs the fewest iterations, so its claims of time leave those out.
  - &between
    text: For every lambda, the fastest beta lies between 1 and m
    source: fig4
    winner: [{beta: {min: 2, max: 9999}}, {m: 40000, beta: 10000}]
    per: [problem, delta]
    share: all
    measures: &work [passes, own, paper]
  - {text: Some lambda above 1 is faster than lambda = 1, source: fig4, winner: {delta: {min: 1.01}}, measures: *work}
  - text: On Gaussian rows the fastest lambda is from 1.4 to 1.6
    source: fig4
    where: {name: gaussian}
    winner: {delta: {min: 1.4, max: 1.6}}
    measures: *work
  - text: On correlated rows the fastest lambda is 2
    source: fig4
    where: {name: correlated}
    winner: {delta: 2}
    measures: *work
  - &fewer_steps
    text: The larger beta, the fewer the iterations
    source: fig5
    order: {beta: [50000, 10000, 5000, 1000, 100, 10, 1]}
    measures: [iterations]
  - &near_5000 {text: beta = 5000 takes the least time, source: fig5, winner: {beta: 5000}, measures: *work}
  - {<<: *fewer_steps, source: fig6, order: {beta: [50000, 10000, 5000, 1000, 500, 100, 50]}}
  - {<<: *near_5000, source: fig6}
  - text: For every halting error, the fastest beta lies between 1 and m/5
    source: fig7
    winner: {beta: {min: 2, max: 10000}}
    per: [tol]
    measures: *work
    note: That is where the paper looks for it. That it moves with the error is no comparison of costs, and is not tested.
  - text: beta = m satisfies rows in the fewest iterations
    source: fig8
    winner: {beta: 50000}
    per: [delta]
    until: &three_quarters {satisfied: 0.75} # ours: half the rows hold at x0
    measures: [iterations]
  - text: A beta between 1 and m satisfies rows in the least time
    source: fig8
    winner: {beta: {min: 2, max: 49999}}
    per: [delta]
    until: *three_quarters
    measures: *work
  - text: lambda above 1 satisfies rows sooner at first, for beta between 1 and m
    source: fig8
    where: {beta: {min: 2, max: 49999}}
    winner: {delta: 1.6}
    per: [beta]
    until: *three_quarters

  # Section 3.2. Each range ends below the m of the smaller problem.
  - {<<: *between, source: fig9, winner: [{beta: {min: 2, max: 568}}, {beta: {min: 570, max: 29999}}]}
  - {<<: *between, source: fig10, winner: {beta: {min: 2, max: 388}}}
  - {<<: *between, source: fig11, winner: {beta: {min: 2, max: 376}}}
  - {<<: *between, source: fig12, winner: {beta: {min: 2, max: 1046}}}
  - {<<: *between, source: fig13, winner: {beta: {min: 2, max: 590}}}
  - {<<: *between, source: fig14, winner: {beta: {min: 2, max: 564}}}

  # Section 3.3
  - &favourably
    text: SKM compares favourably with the active-set method (here HiGHS simplex), being faster on most LPs
    source: table1
    winner: SKM
    over: HiGHS simplex
    share: most
    measures: [own, paper]
  - <<: *favourably
    text: SKM compares favourably with the interior-point method (here HiGHS's), being faster on most LPs
    over: HiGHS IPM
    note: The paper overstates. In its own table each is the faster on five LPs.
  - text: Block Kaczmarz is faster than SKM on Gaussian rows, each at its best size
    source: fig15
    where: {name: gaussian}
    winner: block Kaczmarz
  - text: SKM can be faster than block Kaczmarz when the blocks are numerically ill-conditioned
    source: fig16
    where: {block_size: {min: 2}}
    winner: SKM
    share: some
