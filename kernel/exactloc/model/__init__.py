"""Problems and flows, as immutable values."""
