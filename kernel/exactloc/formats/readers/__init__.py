"""One reader for each kind of input. `exactloc.formats.reading` picks among them."""
