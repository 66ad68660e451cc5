"""Bounds on input, far above real use, so that absurd input is refused at once."""

MAX_DIGITS = 10_000
"""Digits in one written integer or decimal."""

MAX_EXPONENT = 10_000
"""Size of the exponent in a number such as 1e-20."""

FREE_EXPONENT = 40
"""Exponents up to this size do not count towards `MAX_EXPANDED_DIGITS`."""

MAX_EXPANDED_DIGITS = 50_000_000
"""Sum of the sizes of one file's exponents: the digits that are stored but were not written."""

MAX_BALL_VERTICES = 4096
"""Vertices of one unit ball."""

MAX_NAMED_VERTICES = 32_768
"""Sum of R over the balls that one file names as `polygon:R`."""

MAX_NORM_NUMERATOR = 1000
"""Numerator of the P of `lp:P`, in lowest terms. The checker raises numbers to this power."""

MAX_PROVED_DIGITS = 1000
"""Digits to which bounds may be asked to agree."""

MAX_SHAPE_CORNERS = 4096
"""Corners of one region or forbidden polygon."""

MAX_OBSTACLES = 10_000
"""Forbidden polygons in one list."""

MAX_TREE_DEPTH = 500
"""Branches on one way down the tree of a certificate."""

MAX_NESTING = 100
"""Depth of brackets in JSON."""

MAX_FILE_BYTES = 2**30
"""Size of an input file or stream."""

MAX_UNPACKED_BYTES = 2**29
"""Size of an xlsx workbook's parts, once unpacked."""

MAX_SHEET_ROWS = 2**20
"""Rows of a worksheet, which is Excel's own bound."""

MAX_SHEET_CELLS = 50_000_000
"""Cells of a worksheet, with the empty ones to the left of a value."""

MAX_HEAD_ROWS = 1000
"""Rows that are searched for a table's header or first data."""

MAX_LINE_LENGTH = 2**20
"""Characters in one line of a table."""
