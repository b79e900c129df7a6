title: "Morshed, Islam and Noor-E-Alam: Sampling Kaczmarz-Motzkin method for linear feasibility problems: generalization and acceleration"
published: published.csv
clock: paper
total: the five papers
claims:
  # Section 4.2
  - &short_steps
    text: For delta < 1, GSKM-1 and both PASKM each beat SKM
    source: fig5
    where: {delta: {max: 0.99}}
    per: &points [problem, delta, beta]
    winner: [GSKM-1, PASKM-1, PASKM-2]
    over: SKM
    each: true
  - text: At delta = 1.5, both PASKM cost about the same as SKM
    source: fig5
    where: {delta: 1.5}
    per: *points
    winner: SKM
    over: PASKM*
    within: 1.5
  - text: At delta = 1.5, both GSKM are slower than the rest
    source: fig5
    where: {delta: 1.5}
    per: *points
    winner: [SKM, PASKM*]
    each: true
  - {<<: *short_steps, source: fig6}
  - text: At delta = 1.5, SKM and PASKM-2 each beat the rest
    source: fig6
    where: {delta: 1.5}
    per: *points
    winner: [SKM, PASKM-2]
    each: true
  - {<<: *short_steps, source: fig7}
  - {text: "For delta < 1, PASKM-2 is the best", source: fig7, where: {delta: {max: 0.99}}, per: *points, winner: PASKM-2}
  - text: For delta from 1.5 to 1.7, all the new methods cost about the same as SKM
    source: fig7
    where: {delta: {min: 1.5, max: 1.7}}
    per: *points
    winner: SKM
    within: 1.5
  - text: At delta = 1.9, all the new methods are much faster than SKM
    source: fig7
    where: {delta: 1.9}
    per: *points
    winner: [GSKM*, PASKM*]
    each: true
    factor: 1.5
  - {text: Every method's best beta is above 1, source: fig7, per: &lines [series, delta], winner: {beta: {min: 2}}}

  # Figures 8 to 11 show the same runs by iterations and by time. Those with beta = m are cut off, and left out here.
  - &much_faster
    <<: *short_steps
    text: For delta < 1, GSKM-1 and both PASKM each converge much faster than SKM
    source: fig8
    where: {delta: {max: 0.99}, beta: &uncut {max: 1000}}
    factor: 1.5
    measures: [iterations]
  - &level
    text: At delta = 1.5, PASKM-2 costs about the same as SKM
    source: fig8
    where: {delta: 1.5, beta: *uncut}
    per: *points
    winner: SKM
    over: PASKM-2
    within: 1.5
    measures: [iterations]
  - &slowest
    text: beta = 1 is the slowest
    source: fig8
    where: {beta: *uncut}
    per: *lines
    winner: {beta: {min: 2}}
    each: true
    measures: [iterations]
  - {<<: *much_faster, source: fig9, measures: &work [passes, own, paper]}
  - {<<: *level, source: fig9, measures: *work}
  - {<<: *slowest, source: fig9, measures: *work}
  - &fastest {text: beta = 100 is the fastest, source: fig9, where: {beta: *uncut}, per: *lines, winner: {beta: 100}, measures: *work}
  - &satisfy_sooner
    <<: *much_faster
    text: For delta < 1, GSKM-1 and both PASKM each satisfy rows much sooner than SKM
    source: fig10
    until: &a_tenth_more {satisfied: 0.55} # ours: half the rows hold at x0, and with one solution few more ever do
  - {<<: *slowest, text: beta = 1 satisfies rows last, source: fig10, until: *a_tenth_more}
  - {<<: *satisfy_sooner, source: fig11, measures: *work}
  - {<<: *slowest, text: beta = 1 satisfies rows last, source: fig11, until: *a_tenth_more, measures: *work}
  - {<<: *fastest, text: beta = 100 satisfies rows first, source: fig11, until: *a_tenth_more}

  # Section 4.3
  - <<: *short_steps
    text: For delta < 1, GSKM-1 and both PASKM each beat SKM and GSKM-2
    source: fig12
    where: {delta: {max: 0.99}, problem: &svm [credit, breast_cancer]}
    over: [SKM, GSKM-2]
  - {text: "At delta = 1.5, GSKM-2 is the best", source: fig12, where: {delta: 1.5, problem: *svm}, per: *points, winner: GSKM-2}
  - {<<: *short_steps, source: fig13}
  - text: At delta = 1.5, GSKM-1 and PASKM-2 cost about the same as SKM on scorpion, bandm and recipe
    source: fig13
    where: {delta: 1.5, problem: [scorpion, bandm, recipe]}
    per: *points
    winner: SKM
    over: [GSKM-1, PASKM-2]
    within: 1.5
  - text: At delta = 1.5, all the new methods beat SKM on brandy and adlittle
    source: fig13
    where: {delta: 1.5, problem: [brandy, adlittle]}
    per: *points
    winner: [GSKM*, PASKM*]
    each: true

  # Section 4.4, and the abstract's "majority". Table 3 prints the better of each pair of variants.
  - {text: "PASKM beats SKM on most LPs, if only just", source: table3, winner: PASKM*, over: SKM, share: most}
  - text: GSKM beats SKM on most LPs, if only just
    source: table3
    winner: GSKM*
    over: SKM
    share: most
    note: The paper overstates. In its own table SKM is the faster on seven of the ten LPs.
  - &lp_solvers
    text: PASKM is much faster than both LP solvers (here HiGHS) on most LPs
    source: table3
    winner: PASKM*
    over: HiGHS*
    factor: 1.5
    share: most
    measures: [own, paper]
  - {<<: *lp_solvers, text: GSKM is much faster than both LP solvers (here HiGHS) on most LPs, winner: GSKM*}
