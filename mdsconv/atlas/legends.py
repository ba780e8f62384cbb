"""The prose around the tables. Its figures are checked, so a later release must know these too."""

from mdsconv.atlas.citations import COLUMNS_CREDIT

RANGES = "An open cell shows the proved range a–b, or ≥a if no code is known."
TOO_LARGE = "A refutation too large to store, which the table does not count:"
PROFILES = (
    "Among the codes of the best distance, these column distances are lexicographically the "
    "greatest. Each list ends at the free distance. For a cell that is missing, the index has the "
    "best that was found."
)

TITLES = {
    "mds": "MDS codes",
    "columns": "Optimal column distances",
    "tradeoff": "MDS codes with optimal column distances",
    "complete": "Complete J-MDP codes",
    "best": "Best codes over a given field",
}
LEGENDS = {
    "mds": (
        f"A number is the least q for which an (n, k, δ) MDS code exists over GF(q). {RANGES} "
        "A star says that only catastrophic codes are known over that field. "
        "The criteria are those of Section 4 of Abreu, Lieb, Pinto and Rosenthal "
        "(arXiv 2305.04647), as repaired; n/a means that n is below its bounds. Reed–Solomon is "
        "the quasi-cyclic construction of Smarandache, Gluesing-Luerssen and Rosenthal (2001)."
    ),
    "columns": (
        "A number is the least q for which a code of rate k/n over GF(q) has optimal column "
        "distances up to J: first among all fields, then among those of characteristic 2. "
        f"{RANGES} For the least MDP field of (n, k, δ), take J = ⌊δ/k⌋ + ⌊δ/(n − k)⌋. The row "
        "{1, 1} is that of the superregular Toeplitz matrices of size J + 1."
    ),
    "tradeoff": (
        "A number is the least q for which an (n, k, δ) code over GF(q) is MDS, is MDS with "
        f"optimal column distances up to J, or is strongly MDS. {RANGES} The last J of a row is "
        "L, where the code is both MDS and MDP. Catastrophic codes are admitted."
    ),
    "complete": (
        "A number is the least q for which a complete J-MDP (n, k, δ) code exists over GF(q): "
        f"first among all fields, then among those of characteristic 2. {RANGES} The last J of a "
        "row is L, where the code is complete MDP."
    ),
    "best": (
        "A number is the largest free distance of a noncatastrophic (n, k, δ) code over GF(q), "
        "with any row degrees. An open cell shows the proved range a–b: a code reaches a, and "
        "none passes b. S is the Singleton bound, which an MDS code meets."
    ),
}
CREDITS = {"columns": COLUMNS_CREDIT}


def paragraphs(table: str) -> list[str]:
    """What stands above a table."""
    return [texts[table] for texts in (LEGENDS, CREDITS) if table in texts]
