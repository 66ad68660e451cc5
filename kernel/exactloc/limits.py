"""Bounds on input, far above real use, so that absurd input is refused at once."""

MAX_DIGITS = 10_000
"""Digits in one written integer or decimal."""

MAX_EXPONENT = 10_000
"""Size of the exponent in a number such as 1e-20."""

MAX_BALL_VERTICES = 4096
