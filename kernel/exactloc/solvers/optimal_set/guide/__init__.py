"""A simplex method in floats. It only suggests bases: nothing that it says is believed."""
