"""The best profiles against the optimal line, as an SVG picture with a panel for each rate."""

from collections.abc import Iterator, Sequence

from mdsconv.atlas.chart import COLOURS, GREY, label, picture
from mdsconv.atlas.rates import RateCell
from mdsconv.model.constraints.profile import profile_text

_ACROSS, _WIDTH, _HEIGHT, _MARGIN, _TOP = 3, 300, 250, 36, 34
_PALETTE = (*COLOURS[:-1], "#56b4e9", COLOURS[-1])


def _panel(
    cells: Sequence[RateCell], colours: dict[int, str], left: int, top: int
) -> Iterator[str]:
    _, n, k = cells[0].rate
    shown = max(2, *(len(cell.profile) for cell in cells))
    highest = max(cell.profile[-1] for cell in cells) + 1
    bottom, right = top + _HEIGHT - _MARGIN, left + _WIDTH - 12

    def point(j: float, distance: float) -> tuple[float, float]:
        x = left + _MARGIN + j / (shown - 1) * (right - left - _MARGIN)
        return round(x, 1), round(bottom - distance / highest * (bottom - top - 24), 1)

    def line(points: Sequence[tuple[float, float]]) -> str:
        return "M" + "L".join("{} {}".format(*point(*each)) for each in points)

    yield label(left + _WIDTH / 2, top + 14, f"Rate {k}/{n}", colour="#1c2128")
    for distance in range(0, highest + 1, 5 if highest > 12 else 2):
        yield f'<path d="{line([(0, distance), (shown - 1, distance)])}" stroke="#e1e5ea"/>'
        yield label(left + _MARGIN - 6, point(0, distance)[1] + 5, distance, "end")
    step = 10 if shown > 30 else 5 if shown > 10 else 2
    yield from (label(point(j, 0)[0], bottom + 18, j) for j in range(0, shown, step))
    end = min((highest - 1) / (n - k) - 1, shown - 1)
    optimal = line([(j, (n - k) * (j + 1) + 1) for j in (0, end)])
    yield f'<path d="{optimal}" stroke="{GREY}" stroke-width="1.4" stroke-dasharray="4 4"/>'
    for cell in cells:
        yield (
            f'<path d="{line([*enumerate(cell.profile)])}" fill="none" stroke-width="1.6" '
            f'stroke="{colours[cell.rate.q]}"><title>{cell.rate}: {profile_text(cell.profile)}'
            "</title></path>"
        )


def svg(cells: Sequence[RateCell]) -> str:
    """The smallest fields: more curves than these could not be told apart."""
    colours = dict(zip(sorted({cell.rate.q for cell in cells}), _PALETTE, strict=False))
    rates = sorted({cell.rate[1:] for cell in cells if cell.rate.q in colours})
    body = [
        label(12, 20, "The best d_j against j. Dashed: the optimal (n − k)(j + 1) + 1", "start")
    ]
    for place, (q, colour) in enumerate(colours.items()):
        body.append(label(470 + 60 * place, 20, f"GF({q})", "start", colour))
    for place, rate in enumerate(rates):
        own = [cell for cell in cells if cell.rate[1:] == rate and cell.rate.q in colours]
        body += _panel(own, colours, place % _ACROSS * _WIDTH, _TOP + place // _ACROSS * _HEIGHT)
    height = _TOP + -(-len(rates) // _ACROSS) * _HEIGHT
    return picture(_ACROSS * _WIDTH, height, "Best column distances against j", body)
