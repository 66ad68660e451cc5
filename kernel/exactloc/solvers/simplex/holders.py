"""Sharing out the rows of a basis, so that each cluster holds two that end at it."""

from collections import defaultdict
from collections.abc import Sequence

GROUND = -1
"""The end of a row that is no cluster."""


def holders(
    ends: Sequence[tuple[int, int]], wishes: Sequence[int], room: dict[int, int]
) -> list[int]:
    """For each row one of its ends, and each cluster as often as it has `room`, which is used up.

    Independent rows can always be shared out so, since some term of a determinant is not zero.
    A row goes to the cluster that it wishes for if that is one of its ends.
    """
    result = list(wishes)
    held: defaultdict[int, list[int]] = defaultdict(list)
    left = []
    for row, wish in enumerate(wishes):
        if wish in ends[row]:
            held[wish].append(row)
            room[wish] -= 1
        else:
            left.append(row)
    for row in left:
        # Search from its ends, across rows that are held already, for a cluster with room.
        comers = dict.fromkeys(ends[row], row)
        queue = list(comers)
        for cluster in queue:
            if room.get(cluster):
                break
            for other in held[cluster]:
                if (far := sum(ends[other]) - cluster) not in comers:
                    comers[far] = other
                    queue.append(far)
        room[cluster] -= 1
        while True:
            comer = comers[cluster]
            held[cluster].append(comer)
            cluster, result[comer] = result[comer], cluster
            if comer == row:
                break
            held[cluster].remove(comer)
    return result
