"""The guide: an interior-point method in floats that guesses which terms are tight at an optimum.

Nothing that it says is believed. No step goes through BLAS, whose sums can depend on the number
of threads, so the same input always gives the same guess. All modules but `ordering` load NumPy.
"""
