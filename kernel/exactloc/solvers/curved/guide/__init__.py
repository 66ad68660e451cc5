"""The search in floats or mpfr. Nothing that it says is believed."""
