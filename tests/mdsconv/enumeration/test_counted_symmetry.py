"""`verify` checks the symmetry rules of Toeplitz and parity-check trees by counting prefixes."""

import json
from itertools import product

import numpy as np
import pytest
from minor_cases import coded, name, parity, toeplitz
from planting import forget_trees, planted

from mdsconv import Code, verify
from mdsconv.base.errors import CheckError
from mdsconv.certificates.naming import question_to_json
from mdsconv.certificates.plain.answers import check_answer
from mdsconv.certificates.replay import prefix_counts
from mdsconv.certificates.replay.minor_replay import replay
from mdsconv.certificates.replay.prefix_counts import count_prefixes
from mdsconv.certificates.replay.prefix_images import PrefixImages
from mdsconv.certificates.replay.prefixes import NotCounted, prefix_of
from mdsconv.model import dominance, forms
from mdsconv.model.constraints.complete import Kernel
from mdsconv.model.trees import frames
from mdsconv.model.trees.form_tree import FormTree
from mdsconv.model.trees.minor_choice import minor_tree
from mdsconv.model.trees.toeplitz_tree import ToeplitzTree

RULES = {"the normal form", "the symmetry rules"}


@pytest.fixture(autouse=True)
def fresh_trees():
    """Tests here change the trees that are kept, and the generators."""
    yield
    forget_trees()
    prefix_counts._images_reached.cache_clear()


def refutation(case, folder, counts=None):
    """A certificate with the counts of the tree as it stands, faults and all."""
    kernel = case.question.get(Kernel)
    whole = kernel.asked.over(case.question.q) if kernel else case.question
    counts = counts or replay(case, (), None, lambda leaf: None)
    cubes = [{"start": [], "stop": None, "counts": counts}]
    evidence = {"evidence": "enumeration", "encoding": 2, "tree": "minors", "cubes": cubes}
    data = {"format": "mdsconv-certificate", "format_version": 2, "claim": "none"}
    data["cases"] = [{"row_degrees": case.degrees, "normal_form": case.normal_form, **evidence}]
    if whole is not case.question:
        data["necessary"] = {"question": "parity-check"}
    path = folder / f"{len(list(folder.iterdir()))}.json"
    path.write_text(json.dumps(data | question_to_json(whole)))
    return path


def finding_for(case, folder, **options):
    (finding,) = verify(refutation(case, folder), **options).findings
    return finding


def is_answer(question, code):
    try:
        return bool(check_answer(question, code))
    except CheckError:
        return False


@pytest.mark.parametrize(
    ("case", "blocks"),
    [
        (toeplitz(9, 5), 3),
        (toeplitz(8, 3, 1, 3), 2),
        (toeplitz(7, 3, 4, 1), 2),
        (toeplitz(7, 4, 2, 2), 2),
        (toeplitz(4, 2, 3, 3), 1),
        (toeplitz(9, 2, 3, 2), 1),
    ],
    ids=str,
)
def test_the_prefixes_are_those_that_the_plain_checker_accepts(case, blocks):
    question, tree = case.question, minor_tree(case)
    shorter = toeplitz(question.q, blocks, question.space.rows, question.space.columns).question
    free = [position for position in tree.order if position[2] < blocks]
    found = 0
    for values in product(range(1, question.q), repeat=len(free)):
        entries = tree.fixed | dict(zip(free, values, strict=True))
        rows = [
            [[entries[r, c, t] for t in range(blocks)] for c in range(question.space.columns)]
            for r in range(question.space.rows)
        ]
        found += is_answer(shorter, Code(question.q, rows))
    assert count_prefixes(case) == found > 0


@pytest.mark.parametrize(
    "case",
    [
        *(toeplitz(q, 6) for q in (4, 8, 27)),
        toeplitz(9, 1, 2, 4),
        toeplitz(7, 1, 4, 3),
        toeplitz(9, 2, 1, 4),
        toeplitz(8, 4, 2, 2),
        toeplitz(8, 2, 3, 4),
        *(parity(q, (2, 1, 3), 2) for q in (4, 8, 9)),
        parity(9, (2, 1, 1), 1),
        parity(8, (4, 3, 2), 1),
        parity(9, (3, 1, 2), 1),
        parity(9, (3, 1, 2), 1, column=1),
        parity(9, (4, 2, 2), 1),
        parity(11, (5, 2, 3), 0),
    ],
    ids=name,
)
def test_the_rules_pass_also_where_there_are_solutions(case):
    assert count_prefixes(case) > 0


# Above GF(16), a place in a field's table does not fit in a byte.
@pytest.mark.parametrize(
    "case", [toeplitz(9, 6), toeplitz(17, 8), parity(9, (3, 1, 2), 2)], ids=name
)
def test_counted_rules_are_no_longer_trusted(case, tmp_path):
    for jobs in (1, 2):
        finding = finding_for(case, tmp_path, jobs=jobs)
        assert finding.status == "verified" and not RULES & set(finding.trusted)
        assert "symmetry rule" in finding.detail and "not counted" not in finding.detail


@pytest.mark.parametrize(
    "case", [toeplitz(11, 6, reverse=True), coded(5, (3, 1, 3), column=2)], ids=name
)
def test_the_rules_of_other_trees_stay_trusted(case, tmp_path):
    finding = finding_for(case, tmp_path)
    assert finding.status == "verified" and set(finding.trusted) >= RULES
    with pytest.raises(NotCounted):
        count_prefixes(case)


def test_the_count_is_paid_from_the_time_for_replays_and_is_shared(tmp_path, monkeypatch):
    calls = []
    monkeypatch.setattr(prefix_counts, "seconds", lambda case, stated: 100)
    monkeypatch.setattr(
        prefix_counts, "count_prefixes", lambda case, stated: calls.append(case) or 7
    )
    for case in (toeplitz(9, 6), toeplitz(9, 6), toeplitz(13, 7)):
        refutation(case, tmp_path)
    findings = verify(tmp_path, replay=150).findings
    assert calls == [toeplitz(9, 6)] and {each.status for each in findings} == {"verified"}
    assert [bool(RULES & set(each.trusted)) for each in findings] == [False, False, True]
    assert "not counted: that takes about 100 s more" in findings[2].detail


def tighten(tree, entry, value):
    """Take one value from the range of one entry."""
    values = tree.values
    tree.values = lambda e: tuple(v for v in values(e) if (e, v) != (entry, value))


@pytest.mark.parametrize("rule", ["floor", "range", "test", "fixed entry"])
@pytest.mark.parametrize("case", [toeplitz(9, 3, 2, 3), parity(9, (4, 2, 2), 1)], ids=name)
def test_a_rule_past_the_first_blocks_is_never_called_counted(case, rule):
    """Either the prefix grows to take it in, or the count is refused."""
    tree = minor_tree(case)
    prefix, late = prefix_of(tree), len(tree.order) - 1
    if rule == "floor":
        tree.floors = {**tree.floors, late: 0}
    elif rule == "range":
        tighten(tree, late, 3)
    elif rule == "test":
        tree.tested = {**tree.tested, late: 1}
    else:
        tree.fixed, tree.order = {**tree.fixed, tree.order[-1]: 1}, tree.order[:-1]
    assert len(prefix.free) < late
    if rule == "fixed entry":
        with pytest.raises(NotCounted, match="does not fix just"):
            prefix_of(tree)
    else:
        assert prefix_of(tree).free[: len(prefix.free)] == prefix.free
        assert len(prefix_of(tree).free) == len(tree.order)


def test_a_rule_that_splits_a_block_is_reported_as_not_counted(tmp_path):
    case = toeplitz(9, 3, 2, 3)
    tighten(minor_tree(case), 2, 3)
    finding = finding_for(case, tmp_path)
    assert "not counted: a rule acts past the blocks" in finding.detail
    assert set(finding.trusted) >= RULES


lines, framed, systematic = ToeplitzTree._sort_lines, frames._framed, frames.beside_identity
two_blocks, checks, two_checks = (
    toeplitz(7, 4, 2, 2),
    parity(11, (3, 2, 2), 3),
    parity(9, (4, 2, 2), 1),
)
# Each fault: a refuted case, the function, and the text that is replaced, and by what.
FAULTS = {
    "a floor across": (toeplitz(9, 2, 3, 3), lines, "(across, down)", "(across, down, [1, 3])"),
    "a floor down": (toeplitz(9, 2, 3, 3), lines, "p[:2] == (0, 1)", "p[:2] == (0, 2)"),
    "room": (toeplitz(5, 3, 1, 4), lines, "reversed(across))", "reversed(across), 1)"),
    "z, 1 × 1": (toeplitz(9, 6), framed, "range(1, blocks)", "range(1, 2)"),
    "a sign, 1 × 3": (toeplitz(11, 4, 1, 3), systematic, "negative[", "product[1]["),
    "a sign, 2 × 3": (toeplitz(11, 3, 2, 3), systematic, "negative[", "product[1]["),
    "two blocks, inverted": (two_blocks, systematic, "shift or row", "row"),
    "two blocks, scaled": (
        two_blocks,
        framed,
        "[:, :, power:] = field.over(scaled[:, :,",
        "[:, :1, power:] = field.over(scaled[:, :1,",
    ),
    "two blocks, transposed": (
        two_blocks,
        frames.have_no_earlier_image,
        "parts.swapaxes(0, 1)",
        "np.stack([parts[:, :, 0], parts[:, ::-1, -1]], axis=2).swapaxes(0, 1)",
    ),
    "columns of H": (checks, forms.mds_form, "pivots + (pivots > 1), n", "pivots - 1, n"),
    "columns of H, two rows": (two_checks, forms.mds_form, "pivots + (pivots > 1), n", "pivots, n"),
    "a part of H reversed": (checks, dominance.is_dominated, " and len(blocks) > memory", ""),
    "a sign in H": (two_checks, dominance._normalised, "negative[row", "product[1][row"),
    "Frobenius on H": (
        parity(9, (2, 1, 3), 3),
        FormTree.is_lex_leader,
        "t[v]",
        "field.product[v][v]",
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_a_rule_fails_a_certificate_that_has_its_counts(fault, tmp_path):
    case, *change = FAULTS[fault]
    assert finding_for(case, tmp_path).status == "verified"
    with planted(*change):
        finding = finding_for(case, tmp_path)
    assert finding.status == "failed" and "the symmetry rules lose matrices" in finding.detail


@pytest.mark.parametrize(
    "case",
    [
        toeplitz(8, 6),
        toeplitz(9, 3, 1, 4),
        toeplitz(9, 2, 2, 4),
        toeplitz(8, 2, 3, 3),
        toeplitz(8, 1, 3, 4),
        toeplitz(7, 4, 2, 2),
        parity(9, (2, 1, 3), 3),
        parity(8, (3, 2, 2), 2),
        parity(9, (3, 1, 2), 1),
        parity(9, (4, 2, 2), 1),
    ],
    ids=name,
)
def test_each_test_of_images_is_caught_if_it_rejects_one_node_too_many(case):
    """Two blocks of 2 × 2 are among them."""
    tree = minor_tree(case)
    sound, kept = tree.are_lex_leaders, []
    prefix_counts.minor_replay.replay_tree(
        prefix_counts._Ruled(prefix_of(tree), tree), (), None, kept.append
    )
    for length in tree.tested:
        tree.are_lex_leaders = lambda nodes, lost=kept[0][:length]: [
            node != lost and first for node, first in zip(nodes, sound(nodes), strict=True)
        ]
        with pytest.raises(CheckError, match="lose matrices"):
            count_prefixes(case)


def test_h_is_reversed_only_if_the_question_treats_both_ends_alike():
    case = parity(11, (3, 2, 1), 0, column=0)
    assert count_prefixes(case)
    with planted(dominance.is_dominated, "form.reversible and ", ""), pytest.raises(CheckError):
        count_prefixes(case)


def test_a_false_generator_is_noticed(monkeypatch):
    def moved(self, matrix):
        matrix = matrix.copy()
        matrix[-1, -1, -1] = np.maximum(matrix[-1, -1, -1], 1) - 1
        yield matrix

    monkeypatch.setattr(PrefixImages, "_moved", moved)
    with pytest.raises(NotCounted, match="do not keep the minors"):
        count_prefixes(toeplitz(9, 6))


def test_false_counts_of_the_prefix_fail_where_no_cube_is_replayed():
    with pytest.raises(CheckError, match="do not have"):
        count_prefixes(toeplitz(13, 7), (1, 55, 245, 88, 0))
