"""Geographic files and coordinate systems, through pyogrio, shapely and pyproj."""
