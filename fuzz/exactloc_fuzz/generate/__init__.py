"""Making problems, and telling their kinds apart."""
