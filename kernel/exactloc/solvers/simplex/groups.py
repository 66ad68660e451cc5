"""Union-find over the facilities."""


class Groups:
    """Facilities in groups, each of which goes by one of its members, the leader."""

    def __init__(self, count: int) -> None:
        self._parents = list(range(count))

    def leader(self, i: int) -> int:
        """The leader of this facility's group."""
        parents = self._parents
        while parents[i] != i:
            parents[i] = parents[parents[i]]
            i = parents[i]
        return i

    def leaders(self) -> list[int]:
        """The leader for every facility."""
        return list(map(self.leader, range(len(self._parents))))

    def join(self, i: int, j: int) -> bool:
        """Put j's group under the leader of i's. Returns whether they were two."""
        a, b = self.leader(i), self.leader(j)
        self._parents[b] = a
        return a != b
