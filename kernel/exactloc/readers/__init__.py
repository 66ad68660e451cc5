"""One reader for each kind of input. `exactloc.readers.reading` picks among them."""
