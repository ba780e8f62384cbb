"""A refutation as a tree of parts, and the formula that each part's proof refutes.

A part says: within my cube, my constraints and my ancestors' leave no solution outside my children.
"""

import lzma
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mdsconv.base.errors import CheckError
from mdsconv.model.dominance import is_dominated
from mdsconv.model.lazy_constraints import LazyConstraint, is_integers
from mdsconv.model.normal_form import Cube
from mdsconv.model.problem import Problem

ENCODING = 4
"""The latest map from questions to formulas and trees. Each keeps its meaning for good."""
LARGEST_PROOF = 2**31

Proof = bytes | Path
"""DRAT text compressed with xz, or a file that holds it."""


def proof_bytes(proof: Proof) -> bytes:
    return proof if isinstance(proof, bytes) else proof.read_bytes()


def proof_text(proof: Proof) -> str:
    reader = lzma.LZMADecompressor(lzma.FORMAT_XZ)
    try:
        text = reader.decompress(proof_bytes(proof), LARGEST_PROOF).decode("ascii")
    except OSError as error:
        raise CheckError(f"the proof cannot be read: {error.strerror}: {error.filename}") from None
    except (lzma.LZMAError, UnicodeDecodeError) as error:
        raise CheckError(f"the proof is damaged: {error}") from None
    if not reader.eof:
        raise CheckError(
            "the proof is truncated" if reader.needs_input else "the proof passes 2 GB"
        )
    return text


def digest(content: str | bytes) -> str:
    from hashlib import sha256  # A run with no proof need not load OpenSSL.

    return sha256(content.encode() if isinstance(content, str) else content).hexdigest()


def _frozen(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return tuple(map(_frozen, value))
    if type(value) is not int:
        raise CheckError(f"a part holds {value!r:.40} where integers belong")
    return value


@dataclass(frozen=True)
class Part:
    cube: Cube
    constraints: tuple[LazyConstraint, ...]
    """Those beyond its ancestors'."""
    children: tuple[Cube, ...] = ()
    formula_digest: str | None = None
    proof: Proof | None = None

    @classmethod
    def from_json(cls, data: Mapping[str, Any], proof: Proof | None) -> "Part":
        constraints = tuple(
            (kind, constraint)
            for kind, constraints in data["constraints"].items()
            for constraint in _frozen(constraints)
        )
        cube, children = _frozen(data["cube"]), _frozen(data["children"])
        return cls(cube, constraints, children, data["formula_sha256"], proof)


@dataclass(frozen=True)
class Branch:
    """A cube that needs a part."""

    cube: Cube = ()
    inherited: tuple[LazyConstraint, ...] = ()
    share: float = 1.0
    """Its fraction of the tree, if siblings are equal."""

    def below(self, problem: Problem, part: Part) -> list["Branch"]:
        """The children of this branch's part, but for those that symmetry disposes of."""
        if not part.children:
            return []
        form, field, free = problem.form, problem.field, problem.form.free
        for child in part.children:
            if not (
                is_integers(child, field.q)
                and len(self.cube) < len(child) <= len(free)
                and child[: len(self.cube)] == self.cube
            ):
                raise CheckError(f"the cube {child!r:.80} does not extend the cube {self.cube}")
        live = [child for child in part.children if not is_dominated(form, field, child)]
        inherited = self.inherited + part.constraints
        return [Branch(child, inherited, self.share / len(live)) for child in live]


def branches(problem: Problem, parts: Mapping[Cube, Part]) -> Iterator[Branch]:
    """Every branch that the tree needs. It is a refutation when `parts` has all their cubes."""
    stack, seen = [Branch()], set()
    while stack:
        branch = stack.pop()
        if branch.cube in seen:
            raise CheckError(f"the cube {branch.cube} occurs twice")
        seen.add(branch.cube)
        yield branch
        if branch.cube in parts:
            stack += reversed(branch.below(problem, parts[branch.cube]))
