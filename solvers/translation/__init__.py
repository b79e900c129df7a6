"""`@method(compile=True)`: a generator in NumPy, translated for numba.

source.py    finds a function's text, and the helpers that it calls
program.py   splits it into a set-up, which stays Python, and a loop
helpers.py   makes kernels of the functions that the loop calls
idioms.py    rewrites what numba lacks or does slowly, into calls of products.py, arrays.py and draws.py
pauses.py    turns each `yield` into our loop's body
state.py     drives the result, as interpreted.py does a plain generator
"""
