"""What the scheduler gets for a question about minors. This loads neither NumPy nor numba."""

from mdsconv.model.trees.minor_choice import refusal
from mdsconv.search.enumeration.steps import Enumerator
from mdsconv.search.enumeration.walking import Enumerating

enumeration = Enumerating(Enumerator("minors", "minors.minor_engine:MinorEngine"), refusal)
