import pytest


class Drawn:
    """Reads back from an Axes what it shows, by the labels of its layers."""

    def __init__(self, ax):
        self.ax = ax

    def layers(self, label, kind):
        found = [layer for layer in self.ax.collections if layer.get_label() == label]
        return [layer for layer in found if type(layer).__name__ == kind]

    def points(self, label):
        layers = self.layers(label, "PathCollection")
        return [tuple(point) for layer in layers for point in layer.get_offsets().tolist()]

    def lines(self, label):
        layers = self.layers(label, "LineCollection")
        return [list(map(tuple, s.tolist())) for layer in layers for s in layer.get_segments()]

    def polygons(self, label):
        paths = [p for layer in self.layers(label, "PolyCollection") for p in layer.get_paths()]
        return [list(map(tuple, path.vertices[:-1].tolist())) for path in paths]

    def shapes(self, label):
        """The corners of each point, segment and polygon."""
        dots = [[point] for point in self.points(label)]
        return {frozenset(s) for s in (*dots, *self.lines(label), *self.polygons(label))}

    @property
    def texts(self):
        return [(text.get_text(), tuple(text.xy)) for text in self.ax.texts]

    @property
    def legend(self):
        return [text.get_text() for text in self.ax.get_legend().get_texts()]


@pytest.fixture
def draw():
    """Call a draw_ function on new Axes, and give what each Axes that it returns shows."""
    from matplotlib.figure import Figure

    def invoke(function, subject, **options):
        if function.__name__ == "draw_steps":
            axes = Figure(figsize=(9, 4)).subplots(1, 2)
            assert function(subject, axes, **options) == tuple(axes)
            return [Drawn(ax) for ax in axes]
        ax = Figure().add_subplot()
        assert function(subject, ax, **options) is ax
        assert ax.get_aspect() == 1
        return Drawn(ax)

    invoke.read = Drawn
    return invoke
