"""Which provinces are most like each other, in what they make and in how much they make per head."""

from collections.abc import Sequence

import numpy as np

from reportgen.analysis.summary import Summary, by_nation, comparable_groups, one_per_province
from reportgen.core.arrays import Array, divide

MOST_PEERS = 3
FEWEST_PROVINCES = 8  # among fewer, the nearest need not be near
PEER_DISTANCE = 0.75  # a peer is nearer than this, where the typical pair of provinces is at about 1


def nearest_peers(summaries: Sequence[Summary]) -> dict[str, list[str]]:
    """Returns the slugs of each province's peers among those of its nation, the nearest first."""
    peers: dict[str, list[str]] = {}
    for nation in by_nation(one_per_province(summaries)):
        peers |= _peers_among(nation)
    return peers


def _peers_among(summaries: Sequence[Summary]) -> dict[str, list[str]]:
    if len(summaries) < FEWEST_PROVINCES:
        return {}
    groups = comparable_groups([summary.common for summary in summaries])
    shares = np.array(
        [[sum(summary.common.shares[place] for place in group) for group in groups] for summary in summaries]
    )
    apart = distances(shares, np.array([_gdp_per_head(summary) for summary in summaries]))
    np.fill_diagonal(apart, np.inf)
    return {
        summary.slug: [
            summaries[other].slug
            for other in np.argsort(row, kind="stable")[:MOST_PEERS]
            if row[other] < PEER_DISTANCE
        ]
        for summary, row in zip(summaries, apart, strict=True)
    }


def distances(shares: Array, gdp_per_head: Array) -> Array:
    """Returns the distance between every two provinces: the root mean square of two gaps.

    Each gap is divided by its median over all pairs, and squaring keeps a small one from hiding a large one.
    One gap is the share of value added that would have to change sector to make the two alike, from `shares`
    (provinces x sectors). The other is in the logarithm of GDP per head, and counts only if all have one.
    """
    gaps = [np.abs(shares[:, None] - shares[None]).sum(-1) / 2]
    if (gdp_per_head > 0).all():
        gaps.append(np.abs(np.log(gdp_per_head[:, None] / gdp_per_head[None])))
    pairs = np.triu_indices(len(shares), 1)
    scaled = [divide(gap, np.median(gap[pairs]) or gap.max()) for gap in gaps]
    return np.asarray(np.sqrt(np.mean(np.square(scaled), axis=0)))


def _gdp_per_head(summary: Summary) -> float:
    """Returns it over the nation's, which does not depend on the report's money; 0 where it is not known."""
    gdp = summary.figures.gdp if summary.figures else None
    return (gdp.per_person_over_nation if gdp else None) or 0.0
