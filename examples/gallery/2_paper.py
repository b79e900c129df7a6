"""
Rerun a paper's table
=====================

Table 1 of the TRGS paper, with a verdict on each published count. Three trials keep this short.
"""

import kaczbench as kb

results = kb.run("trgs/table1", trials=3, jobs=1)
results.figure(plot="sweep", x="m", y="iterations", width=5).savefig("paper.png")
results.table(rows=["IT", "verdict"])
