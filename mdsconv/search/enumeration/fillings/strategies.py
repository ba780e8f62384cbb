"""What the scheduler gets for the tree of fillings. This loads neither NumPy nor numba."""

from mdsconv.search.enumeration.steps import Enumerator
from mdsconv.search.enumeration.walking import Enumerating

enumeration = Enumerating(
    Enumerator("fillings", "fillings.filling_engine:FillingEngine"), lambda case: None
)
