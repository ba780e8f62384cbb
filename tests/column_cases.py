"""Cases of the tree of columns, and their symmetries on galois's arithmetic."""

from functools import cache
from math import inf

from support import all_matrices, tables, with_weight

from mdsconv import distance
from mdsconv.base.code import Code
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.replay import column_replay
from mdsconv.model.asking import code_question
from mdsconv.model.cases import Case
from mdsconv.model.trees import column_symmetry
from mdsconv.search.enumeration.columns import tables as engine_tables
from mdsconv.search.enumeration.columns import walker
from mdsconv.search.enumeration.columns.column_engine import ColumnEngine


def case_of(q, n, degrees, least, noncatastrophic=True, normal_form=True, **goals):
    parameters = Parameters(n, len(degrees), sum(degrees))
    question = code_question(
        q, parameters, (), noncatastrophic=noncatastrophic, distance=least, **goals
    )
    return Case(question, degrees, normal_form)


def forget_tables():
    kept = column_symmetry._order_of, engine_tables.tables_of, walker.walker_of
    for each in (*kept, column_replay._tables_of, column_replay._plain):
        each.cache_clear()


def walked(case, start=(), stop=None):
    """The counts and the leaves."""
    leaves = []
    return ColumnEngine(case).walk(start, stop, inf, leaves.append).counts, leaves


def columns_of(code, degrees):
    """A column is a tuple of rows, each with all the coefficients up to its row's degree."""
    return tuple(
        tuple(
            tuple(code.coefficient(row, column, power) for power in range(degree + 1))
            for row, degree in enumerate(degrees)
        )
        for column in range(code.n)
    )


def code_of(q, columns):
    return Code(q, list(zip(*columns, strict=True)))


def is_in_case(code, degrees):
    facts = distance.structure(code)
    return facts.rank == code.k and facts.delta == sum(degrees) and facts.delay_free


@cache
def brute_force(q, n, degrees, least):
    """Every matrix of the case, and whether it is catastrophic."""
    matrices, found = with_weight(q, all_matrices(q, n, degrees, least), 2, least), {}
    scaling, verdicts = Symmetries(q, degrees, undelayed=False), {}
    for matrix in matrices.transpose(0, 3, 1, 2).tolist():
        columns = tuple(
            tuple(tuple(row[: top + 1]) for row, top in zip(each, degrees, strict=True))
            for each in matrix
        )
        # Scaling and sorting the columns spares most calls of the distance code.
        key = scaling.form(each for each in columns if any(map(any, each)))
        if key not in verdicts:
            code = code_of(q, columns)
            good = is_in_case(code, degrees) and distance.reaches(code, least)
            verdicts[key] = distance.structure(code).catastrophic if good else None
        if verdicts[key] is not None:
            found[columns] = verdicts[key]
    return found


class Symmetries:
    """On multisets of scaled columns. With `undelayed`, each column loses its delay too."""

    def __init__(self, q, degrees, undelayed, reversible=True):
        self.q, self.degrees, self.undelayed, self.reversible = q, degrees, undelayed, reversible
        self.add, self.times = (table.tolist() for table in tables(q))
        self.prime = next(p for p in range(2, q + 1) if q % p == 0)
        self._images = {}

    def power(self, element, exponent):
        return self.times[element][self.power(element, exponent - 1)] if exponent else 1

    def scaled(self, column):
        lead = next(each for row in column for each in row if each)
        scale = self.times[self.times[lead].index(1)]
        rows = [tuple(scale[each] for each in row) for row in column]
        while self.undelayed and not rows[0][0]:
            rows[0] = (*rows[0][1:], 0)
        return tuple(rows)

    def form(self, columns):
        return tuple(sorted(map(self.scaled, columns)))

    def images(self, column):
        add, times = self.add, self.times
        yield [[self.power(each, self.prime) for each in row] for row in column]
        yield [row[::-1] if self.reversible else row for row in column]
        for a in range(2, self.q):
            yield [[times[self.power(a, p)][x] for p, x in enumerate(row)] for row in column]
            for target, row in enumerate(column):
                yield [*column[:target], [times[a][x] for x in row], *column[target + 1 :]]
        for target, long in enumerate(column):
            for source, short in enumerate(column):
                for shift in range((len(long) - len(short) + 1) * (source != target)):
                    padded = (0,) * shift + short + (0,) * len(long)
                    row = [add[x][y] for x, y in zip(long, padded, strict=False)]
                    yield [*column[:target], row, *column[target + 1 :]]

    def closure(self, matrices):
        found = set(map(self.form, matrices))
        waiting = list(found)
        for columns in waiting:
            for column in columns:
                if column not in self._images:
                    self._images[column] = list(map(self.scaled, self.images(column)))
            for image in zip(*map(self._images.get, columns), strict=True):
                if (image := tuple(sorted(image))) not in found:
                    found.add(image)
                    waiting.append(image)
        return found
