title: "Morshed, Islam and Noor-E-Alam: Sampling Kaczmarz-Motzkin method for linear feasibility problems: generalization and acceleration (preprint)"
summary: >
  Our copy is a preprint, and publishes times only. On Gaussian rows each of its methods acts as SKM with another
  step. It states neither x0 nor mu1, and several of its figures depend on them.
published: published.csv
clock: paper
total: the five papers
claims:
  # Table 2 lists two values of xi for GSKM-1, so a claim about it needs only the better of GSKM-1 and GSKM-1b.
  - &paskm
    text: For delta < 1, both PASKM beat SKM
    source: fig5
    place: section 4.2
    where: {delta: {max: 0.99}}
    per: &points [problem, delta, beta]
    winner: PASKM*
    over: SKM
    each: true
    cause:
      text: The mu1 of footnote 7 is tiny here, which leaves PASKM with SKM's steps and the cost of momentum
      test: In the reference run the counts of PASKM-1 and SKM are equal at beta = 100, for every delta.
      reading: text
  - &gskm {<<: *paskm, text: "For delta < 1, GSKM-1 beats SKM", winner: GSKM-1*, each: false, cause: null}
  - &level
    text: At delta = 1.5, both PASKM cost about the same as SKM
    source: fig5
    place: section 4.2
    where: {delta: 1.5}
    per: *points
    winner: SKM
    over: PASKM*
    within: 1.5
  - &long_steps
    text: At delta = 1.5, both GSKM are slower than the rest
    source: fig5
    place: section 4.2
    where: {delta: 1.5}
    per: *points
    winner: [SKM, PASKM*]
    each: true

  - &paskm_on_gaussian_rows
    <<: *paskm
    source: fig6
    cause:
      - &clock
        text: The paper's clock bills a stopping test to each iteration, which hides the cost of momentum and of sampling
        test: The same trials are judged under both clocks.
      - &another_step
        text: >
          On nearly orthogonal rows each method is SKM with another step, and wins only where that step is the better one
        test: >
          On 2000 x 500 the counts of a method and of SKM with its step agree within 3%, at beta = 1, 10 and 100. The
          steps are in docs/findings/gskm.md.
  - &gskm_on_gaussian_rows {<<: *gskm, source: fig6, cause: *clock}
  - <<: *long_steps
    text: At delta = 1.5, SKM and PASKM-2 each beat the rest, if only just
    source: fig6
    winner: [SKM, PASKM-2]
    cause: *another_step

  - {<<: *paskm_on_gaussian_rows, source: fig7}
  - {<<: *gskm_on_gaussian_rows, source: fig7}
  - text: For delta < 1, PASKM-2 is the best
    source: fig7
    place: section 4.2
    where: {delta: {max: 0.99}}
    per: *points
    winner: PASKM-2
    cause: *another_step
  - &similar
    <<: *level
    text: For delta from 1.5 to 1.7, GSKM-2 and both PASKM cost about the same as SKM
    source: fig7
    where: {delta: {min: 1.5, max: 1.7}}
    over: [GSKM-2, PASKM*]
    cause: *another_step
  - <<: *similar
    text: For delta from 1.5 to 1.7, GSKM-1 costs about the same as SKM
    winner: GSKM-1*
    over: SKM
  - &longest_step
    text: At delta = 1.9, GSKM-2 and both PASKM are much faster than SKM
    source: fig7
    place: section 4.2
    where: {delta: 1.9}
    per: *points
    winner: [GSKM-2, PASKM*]
    over: SKM
    each: true
    factor: 1.5
    cause: *another_step
  - {<<: *longest_step, text: "At delta = 1.9, GSKM-1 is much faster than SKM", winner: GSKM-1*, each: false}
  - text: Every method's best beta is above 1
    source: fig7
    place: section 4.2
    per: &lines [series, delta]
    winner: {beta: {min: 2}}
    cause: *clock

  # Figures 8 to 11 show the same runs by iterations and by time. Those with beta = m are cut off, and left out here.
  - &paskm_much_faster
    <<: *paskm
    text: For delta < 1, both PASKM converge much faster than SKM
    source: fig8
    where: {delta: {max: 0.99}, beta: &uncut {max: 1000}}
    factor: 1.5
    measures: [iterations]
    cause: *another_step
  - &gskm_much_faster
    <<: *paskm_much_faster
    text: For delta < 1, GSKM-1 converges much faster than SKM
    winner: GSKM-1*
    each: false
  - &paskm2_level
    <<: *level
    text: At delta = 1.5, PASKM-2 costs about the same as SKM
    source: fig8
    where: {delta: 1.5, beta: *uncut}
    over: PASKM-2
    measures: [iterations]
  - &slowest
    text: beta = 1 is the slowest
    source: fig8
    place: section 4.2
    where: {beta: *uncut}
    per: *lines
    winner: {beta: {min: 2}}
    each: true
    measures: [iterations]
  - {<<: *paskm_much_faster, source: fig9, measures: &work [passes, own, paper]}
  - {<<: *gskm_much_faster, source: fig9, measures: *work}
  - {<<: *paskm2_level, source: fig9, measures: *work, cause: *clock}
  - {<<: *slowest, source: fig9, measures: *work, cause: *clock}
  - &fastest
    {<<: *slowest, text: beta = 100 is the fastest, source: fig9, winner: {beta: 100}, measures: *work, cause: *clock}

  - &paskm_sooner
    <<: *paskm_much_faster
    text: For delta < 1, both PASKM satisfy rows much sooner than SKM
    source: fig10
    until: &a_tenth_more {satisfied: 0.55} # ours: half the rows hold at x0, and with one solution few more ever do
    cause:
      - &one_solution
        text: The system as described has one solution, and near that point about half the rows stay violated
        test: In the reference run the fraction of satisfied rows stays under 0.65. With a slack b it passes 0.8.
        reading: text
      - {<<: *another_step, reading: fitted}
  - &gskm_sooner
    {<<: *paskm_sooner, text: "For delta < 1, GSKM-1 satisfies rows much sooner than SKM", winner: GSKM-1*, each: false}
  - &last
    <<: *slowest
    text: beta = 1 satisfies rows last
    source: fig10
    until: *a_tenth_more
    cause: &early_lead
      - *one_solution
      - text: We compare at 55% of the rows, which is early. There beta = 1 leads, and later it falls behind as the paper says
        test: >
          With slack, on 2000 x 500 at delta = 0.5, SKM reaches 55% in 2400 iterations at beta = 1 and 5900 at 100. On
          5000 x 1000 at delta = 0.8, beta = 100 passes 80% while beta = 1 is at 60%.
        reading: fitted
  - {<<: *paskm_sooner, source: fig11, measures: *work}
  - {<<: *gskm_sooner, source: fig11, measures: *work}
  - {<<: *last, source: fig11, measures: *work}
  - {<<: *fastest, text: beta = 100 satisfies rows first, source: fig11, until: *a_tenth_more, cause: *early_lead}

  - &paskm_on_svm
    <<: *paskm
    text: For delta < 1, both PASKM beat SKM and GSKM-2
    source: fig12
    place: section 4.3
    where: {delta: {max: 0.99}, problem: &svm [credit, breast_cancer]}
    over: [SKM, GSKM-2]
    cause: null
  - {<<: *paskm_on_svm, text: "For delta < 1, GSKM-1 beats SKM and GSKM-2", winner: GSKM-1*, each: false, cause: null}
  - text: At delta = 1.5, GSKM-2 is the best
    source: fig12
    place: section 4.3
    where: {delta: 1.5, problem: *svm}
    per: *points
    winner: GSKM-2

  - {<<: *paskm, source: fig13, place: section 4.3, cause: null}
  - {<<: *gskm, source: fig13, place: section 4.3}
  - &level_on_lps
    <<: *level
    text: At delta = 1.5, PASKM-2 costs about the same as SKM on scorpion, bandm and recipe
    source: fig13
    place: section 4.3
    where: {delta: 1.5, problem: [scorpion, bandm, recipe]}
    over: PASKM-2
  - <<: *level_on_lps
    text: At delta = 1.5, GSKM-1 costs about the same as SKM on scorpion, bandm and recipe
    winner: GSKM-1*
    over: SKM
  - &ahead_on_lps
    <<: *long_steps
    text: At delta = 1.5, GSKM-2 and both PASKM beat SKM on brandy and adlittle
    source: fig13
    place: section 4.3
    where: {delta: 1.5, problem: [brandy, adlittle]}
    winner: [GSKM-2, PASKM*]
    over: SKM
  - {<<: *ahead_on_lps, text: "At delta = 1.5, GSKM-1 beats SKM on brandy and adlittle", winner: GSKM-1*, each: false}

  # Table 3 prints the better of each method's variants. "Most" is from the abstract and section 4.4.
  - &on_most_lps
    text: PASKM beats SKM on most LPs, if only just
    source: table3
    place: section 4.4
    winner: PASKM*
    over: SKM
    share: most
  - <<: *on_most_lps
    text: GSKM beats SKM on most LPs, if only just
    winner: GSKM*
    note: The paper says this of GSKM and PASKM together. In its own table SKM is ahead of GSKM on seven of the ten LPs.
  - &lp_solvers
    <<: *on_most_lps
    text: PASKM is much faster than the interior-point and active-set methods on most LPs
    over: [trust-constr, SLSQP]
    factor: 1.5
    measures: [own, paper]
  - {<<: *lp_solvers, text: GSKM is much faster than the interior-point and active-set methods on most LPs, winner: GSKM*}

fitted:
  - text: PASKM's mu1 is 0.3
    cells: {source: [fig5, fig12, fig13, table3], label: PASKM*}
    solver: {mu1: 0.3}
    reason: >
      With the eigenvalue of footnote 7, PASKM has almost no momentum on these systems, and mostly takes SKM's very
      steps. The paper draws its Figure 3 for 0.3, and the same value fits PASKM's counts in the RMR paper. On its
      Gaussian systems the eigenvalue is near 0.3 already.
    fitted_on: fig5
  - text: b has slack in Figures 10 and 11
    cells: [fig10, fig11]
    problem: {rhs: slack}
    reason: The paper describes a fraction of satisfied rows that improves, which needs a feasible set with an interior.
    fitted_on: [fig10, fig11]
  - text: The SVM rows have unit norm
    cells: fig12
    problem: {normalize: true}
    reason: The paper takes these problems from the SKM paper, whose scripts scale the rows.
    fitted_on: {source: fig12, problem: credit}
  - text: x0 is 1000 on the LPs
    cells: [fig13, table3]
    problem: {x0: 1000}
    reason: >
      The paper starts "as far as possible" from the feasible set, and solves adlittle in under a millisecond. From 10,
      SKM needs 200,000 iterations for it.
    fitted_on: {source: [fig13, table3], problem: adlittle}
    predicted: {source: fig13, problem: brandy}
