"""All optimal solutions, from one optimal flow (Theorem 2.4(ii))."""
