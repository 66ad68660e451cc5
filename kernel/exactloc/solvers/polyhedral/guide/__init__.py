"""A first basis for a large program, from HiGHS in floats. Nothing that it says is believed."""

from exactloc.solvers.polyhedral.guide.columns import Frame
from exactloc.solvers.polyhedral.guide.rounds import guess

__all__ = ["Frame", "guess"]
