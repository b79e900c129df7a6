title: "Morshed, Islam and Noor-E-Alam: Sampling Kaczmarz-Motzkin method for linear feasibility problems: generalization and acceleration"
published: published.csv
clock: paper
total: the five papers
claims:
  - {text: GSKM or PASKM beats SKM on most LPs, source: table3, winner: [GSKM*, PASKM*], over: SKM, share: most}
  - text: GSKM or PASKM beats HiGHS on most LPs
    source: table3
    winner: [GSKM*, PASKM*]
    over: HiGHS*
    share: most
    measures: [own, paper]
