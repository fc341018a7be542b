"""The compiled core: the plane cut and the loops around it.

Nothing here allocates or holds the interpreter's lock, so two curves run on two cores. Callers
pass in every array, and results depend on the arguments alone.
"""
