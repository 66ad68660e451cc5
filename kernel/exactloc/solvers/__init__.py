"""The solvers. Nothing that they return has been checked yet."""
