"""Running a solver: the protocol, its processes and its reply."""
