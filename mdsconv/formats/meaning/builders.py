"""Building polynomials and matrices, as the constructors of algebra systems do."""

import re
from dataclasses import replace

from mdsconv.base import sizes
from mdsconv.base.errors import InputError
from mdsconv.formats.meaning import structures, values
from mdsconv.formats.meaning.matrix_algebra import STEP, add, mapped, transpose
from mdsconv.formats.meaning.structures import Context
from mdsconv.formats.meaning.values import Items, Structure, Term, Text, Value, integer, need


def within(context: Context, value: Value, owner: Value, labels: bool = False) -> Value:
    """The same entries, known to lie over this field."""
    structure = need(owner, Structure)

    def moved(leaf: Value) -> Value:
        term = context.entry(leaf)
        term = values.operation(term.place, "label", term) if labels or structure.labels else term
        return replace(term, fields=term.fields | {structure.field})

    return mapped(context, value, moved)


def _polynomial(context: Context, coefficients: tuple[Value, ...], variable: Term) -> Value:
    context.work.spend(3 * STEP * len(coefficients))
    place, terms = context.place, [values.number(context.place, 0)]
    for index, coefficient in enumerate(coefficients):
        power = values.operation(place, "^", variable, values.number(place, index))
        terms.append(values.operation(place, "*", need(coefficient, Term), power))
    return add(context, terms)


def coerce(context: Context, structure: Structure, value: Value) -> Value:
    """R(value) of Sage and R ! value of Magma. A list holds coefficients, lowest power first."""
    if structure.shape:
        return matrix(context, structure.base or structure, *structure.shape, value)
    if isinstance(value, Items) and structure.labels:
        return array(context, within(context, value, structure))
    if isinstance(value, Items):
        value = _polynomial(context, value.items, structures.generator(context, structure))
    result = within(context, value, structure)
    if not structure.base and values.INDETERMINATE in dict(values.symbols_of(result)).values():
        raise InputError("write an element of the field with the field's generator")
    return result


def poly(context: Context, value: Value, *more: Value, **options: Value) -> Value:
    """Poly of galois, whose lists start at the highest power, and Poly of sympy."""
    order, modulus = options.pop("order", None), options.pop("modulus", None)
    if isinstance(value, Items):
        rising = order is not None and need(order, Text).text == "asc"
        variable = values.symbol(context.place, "x", values.INDETERMINATE)
        value = _polynomial(context, value.items[:: 1 if rising else -1], variable)
    if options.keys() - {"field", "domain"}:
        raise InputError("these arguments of Poly are not read")
    if modulus:
        return within(context, value, structures.residues(context, modulus))
    fields = [field for field in (*options.values(), *more) if not isinstance(field, Term)]
    return within(context, value, fields[0], labels=True) if fields else context.entry(value)


def _shape(context: Context, lengths: list[int], count: int) -> list[int]:
    # One size counts rows in Sage and columns in Magma, and both know the name Matrix.
    name, magma = context.place.text, context.language == "Magma"
    if len(lengths) > 2 or (len(lengths) == 1 and name != "matrix" and not magma):
        raise InputError(f"write {name}(R, rows, columns, [entries])")
    other = [count // max(lengths[0], 1)] if len(lengths) == 1 else []
    return other + lengths if magma else lengths + other


def matrix(context: Context, *arguments: Value, **named: Value) -> Value:
    """matrix([ring], [rows, [columns]], entries), or with no entries the zero matrix."""
    ring = named.pop("ring", None) or named.pop("base_ring", None)
    rest, first = [*arguments, *filter(None, [named.pop("entries", None)])], arguments[0]
    if list(named) not in ([], ["nrows"], ["nrows", "ncols"]):
        raise InputError("these arguments of matrix are not read")
    rest[-1:-1] = named.values()
    if rest[1:] and not isinstance(first, Items) and getattr(first, "integer", None) is None:
        ring = rest.pop(0)
    over = ring and structures.structure_of(context, ring)
    if len(rest) == 2 and isinstance(rest[1], Term) and context.place.text == "matrix":
        return filled(context, *filter(None, [over]), *rest)
    *lengths, entries = rest
    rows = values.rows_of(need(entries, Items))
    flat = [
        coerce(context, over, entry) if over and isinstance(entry, Items) else context.entry(entry)
        for row in rows
        for entry in row
    ]
    shape = _shape(context, list(map(integer, lengths)), len(flat))
    count, width = shape or (len(rows), len(rows[0]))
    if count * width != len(flat) or len(rows) not in (1, count):
        raise InputError(f"the entries do not fill {count} rows of {width}")
    result = values.matrix_of(context.place, zip(*[iter(flat)] * width, strict=True), "matrix")
    if not over:
        return result
    over.field.exact = True
    return within(context, result, over)


def vector(context: Context, *arguments: Value) -> Value:
    """The ring may follow the entries, and a length may stand before them."""
    kept = [argument for argument in arguments if getattr(argument, "integer", None) is None]
    rows = need(matrix(context, *sorted(kept, key=lambda a: isinstance(a, Items))), Items)
    return rows.items[0] if len(rows.items) == 1 else rows


def filled(context: Context, *arguments: Value, diagonal: int = 0) -> Value:
    over = [argument for argument in arguments if isinstance(argument, Structure)]
    shape = [integer(argument) for argument in arguments[len(over) :]]
    sizes.require_matrix_size(shape[0], shape[-1])
    entries = [values.number(context.place, entry) for entry in (0, diagonal)]
    rows = ([entries[i == j] for j in range(shape[-1])] for i in range(shape[0]))
    return matrix(context, *over, values.matrix_of(context.place, rows))


def array(context: Context, value: Value) -> Value:
    """Three dimensions are the blocks G0, G1, ..., as in `Code.to_numpy`."""
    items = need(value, Items)
    rows = tuple(array(context, item) if isinstance(item, Items) else item for item in items.items)
    return Items(items.place, rows, "blocks" if items.depth == 3 else "array")


def stacked(context: Context, *parts: Value) -> Value:
    rows = [row for part in parts for row in values.rows_of(part)]
    context.work.spend(sum(len(row) + 1 for row in rows))
    return values.matrix_of(context.place, rows, "matrix")


def pages(context: Context, dimension: Value, *parts: Value) -> Value:
    """MATLAB's cat(3, G0, G1, ...)."""
    if integer(dimension) != 3:
        raise InputError("only cat(3, G0, G1, ...) is read")
    return Items(context.place, tuple(stacked(context, part) for part in parts), "blocks")


def augmented(context: Context, *parts: Value) -> Value:
    """Sage takes a vector for a column."""
    columns = (
        part
        if isinstance(part, Items) and (part.depth, part.kind) == (1, "matrix")
        else transpose(context, stacked(context, part))
        for part in parts
    )
    return transpose(context, stacked(context, *columns))


def is_identity(value: Value) -> bool:
    return isinstance(value, Term) and bool(re.fullmatch(r"I(?:[0-9k]*|_.+)", value.text))


def systematic(context: Context, *blocks: Value) -> Value:
    """[I, P], where I has as many rows as P."""
    height, context.place = max(len(values.rows_of(block)) for block in blocks), blocks[0].place
    for place in (block.place for block in blocks if is_identity(block)):
        if (stated := place.text.lstrip("I_")).isdigit() and int(stated) != height:
            raise place.error(f"I has {stated} rows, the block beside it has {height}")
    identity = filled(context, values.number(context.place, height), diagonal=1)
    whole = augmented(context, *(identity if is_identity(block) else block for block in blocks))
    return values.matrix_of(context.place, values.rows_of(whole))


def integers(context: Context, numbers: range) -> Value:
    sizes.require_matrix_size(1, len(numbers[: sizes.COLUMNS + 1]))
    return Items(context.place, tuple(values.number(context.place, i) for i in numbers))
