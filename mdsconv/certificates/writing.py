"""Writing a certificate. The claim goes last, so it never names a proof that is not there."""

import json
import threading
from glob import escape
from pathlib import Path
from typing import Any

from mdsconv.base.files import write_atomically
from mdsconv.certificates.evidence import Evidence, Refutation, SolverRefutation
from mdsconv.certificates.naming import name_of, part_to_json
from mdsconv.certificates.parts import Proof, digest, proof_bytes
from mdsconv.certificates.reading import FORMAT
from mdsconv.certificates.replay.cubes import Enumeration
from mdsconv.certificates.versions import encoding_of, least_version
from mdsconv.model.asking import question_to_json
from mdsconv.model.bounds import Bound, bound_to_json
from mdsconv.model.constraints.profile import LeastRateProfile

# Two threads with different proofs of one claim would remove each other's.
_WRITING = threading.Lock()


def _case(
    evidence: Evidence, refutation: Refutation, name: str, proofs: dict[str, Proof]
) -> dict[str, Any]:
    if isinstance(refutation, Bound):
        return {"bound": bound_to_json(refutation), "reason": str(refutation)}
    enumerated, refuted = isinstance(refutation, Enumeration), evidence.relaxation
    encoding = encoding_of(evidence.question, refuted or evidence.question, enumerated=enumerated)
    if isinstance(refutation, Enumeration):
        return {
            "evidence": "enumeration",
            "encoding": encoding,
            "normal_form": refutation.case.normal_form,
            "tree": refutation.tree,
            "cubes": [cube._asdict() for cube in refutation.cubes],
        }
    parts = []
    for part in refutation.parts:
        file_name = None
        if part.proof is not None:
            # Named by content, so that a rewrite leaves an older certificate whole until the end.
            file_name = f"{name}.{digest(proof_bytes(part.proof))[:16]}.drat.xz"
            proofs[file_name] = part.proof
        parts.append(part_to_json(part) | {"proof": file_name})
    return {
        "evidence": "drat" if refutation.backend == "sat" else f"{refutation.backend}'s word",
        "encoding": encoding,
        "normal_form": refutation.case.normal_form,
        "parts": parts,
    }


def write_certificate(evidence: Evidence, folder: Path) -> Path:
    """Store a decided question in `folder`, and return the claim's path."""
    name, relaxation = name_of(evidence.question), evidence.relaxation
    refutations = {} if evidence.confirmed else evidence.refutations
    solvers = {each.backend for each in refutations.values() if isinstance(each, SolverRefutation)}
    name += "".join(f"-{solver}" for solver in solvers - {"sat"})
    claim: dict[str, Any] = {"claim": evidence.verdict.value, **question_to_json(evidence.question)}
    if relaxation is not None:
        claim["necessary"] = {"question": relaxation.space.key, **relaxation.space.to_json()}
        if least := relaxation.get(LeastRateProfile):
            claim["necessary"][least.key] = least.to_json()
    proofs: dict[str, Proof] = {}
    if evidence.confirmed:
        claim["code"] = evidence.confirmed.code.to_json()
    else:
        claim["cases"] = [
            {"row_degrees": degrees, **_case(evidence, each, name, proofs)}
            for degrees, each in sorted(refutations.items())
        ]
    with _WRITING:
        header = {"format": FORMAT, "format_version": least_version(evidence.question, claim)}
        return _write(folder, name, header | claim, proofs)


def _write(folder: Path, name: str, claim: dict[str, Any], proofs: dict[str, Proof]) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{name}.json"
    earlier = set(folder.glob(f"{escape(name)}.*.drat.xz"))
    wanted = {folder / file_name for file_name in proofs}
    obsolete = wanted - earlier
    try:
        for file_name, proof in proofs.items():
            write_atomically(folder / file_name, proof_bytes(proof))
        write_atomically(path, json.dumps(claim, ensure_ascii=False) + "\n")
        obsolete = earlier - wanted
    finally:
        for file in obsolete:
            file.unlink(missing_ok=True)
    return path
