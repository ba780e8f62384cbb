"""The distance code: structure and distances of a generator matrix over GF(q).

The search tests its candidates with it, so it is no independent check: the plain checker is that.
numba is loaded only for large jobs.
A `deadline` is a `time.monotonic()` value; passing it raises `TimeoutError`.
"""

from mdsconv.distance.analysis import Analysis, analyse
from mdsconv.distance.basis import reverse
from mdsconv.distance.budget import OutOfReach
from mdsconv.distance.columns import column_distances, optimal_column, reverse_column_distances
from mdsconv.distance.cost import trellis_refusal
from mdsconv.distance.free import Lightest, free_distance
from mdsconv.distance.invariants import Structure, catastrophic_witness, structure
from mdsconv.distance.light import light_messages, reaches
from mdsconv.distance.minors import vanishing_minors

__all__ = [
    "Analysis",
    "Lightest",
    "OutOfReach",
    "Structure",
    "analyse",
    "catastrophic_witness",
    "column_distances",
    "free_distance",
    "light_messages",
    "optimal_column",
    "reaches",
    "reverse",
    "reverse_column_distances",
    "structure",
    "trellis_refusal",
    "vanishing_minors",
]
