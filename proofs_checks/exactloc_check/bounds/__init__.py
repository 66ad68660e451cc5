"""Format 2: bounds on the minimum of any problem, by weak duality. Start with `rule`."""
