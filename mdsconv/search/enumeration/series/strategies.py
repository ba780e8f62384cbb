"""What the scheduler gets for the tree of series. This loads neither NumPy nor numba."""

from mdsconv.search.enumeration.steps import Enumerator
from mdsconv.search.enumeration.walking import Enumerating

enumeration = Enumerating(
    Enumerator("series", "series.series_engine:SeriesEngine"), lambda case: None
)
