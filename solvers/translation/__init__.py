"""`@method(compile=True)`: a generator in NumPy, translated for numba. Only `api._starter` imports this.

check.py      compares the translation with the NumPy form, and chooses which of them runs
stepper.py    drives the compiled loop
program.py    splits the generator into a set-up, which stays Python, and that loop
rewriting.py  turns what numba lacks or does slowly into calls of algebra.py and draws.py
pauses.py     puts the count and the stopping test in the place of each `yield`
internals.py  extends numba, and holds every private name that is taken from it
"""
