"""Small SVG line plots: a grid of panels with one line a method."""

import math
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Callable, Sequence

WIDTH, HEIGHT = 300, 205  # of a panel, margins included
LEFT, RIGHT, TOP, BOTTOM = 56, 24, 26, 38
LEGEND = 30

# Okabe and Ito's colours, safe for colour-blind readers. Baselines are dashed, and the widths
# differ, so that lines which coincide can still be told apart. They are drawn in this order.
STYLES = {
    "dense fairsc": ("#cc79a7", 4, "none"),
    "dense normalized": ("#555", 4, "none"),
    "sym": ("#0072b2", 3.2, "none"),
    "rw": ("#56b4e9", 1.6, "none"),
    "aff": ("#d55e00", 1.8, "none"),
    "sc": ("#000", 1.4, "2 3"),
    "fairsc": ("#009e73", 1.6, "7 3"),
    "sfairsc": ("#e69f00", 1.8, "4 4"),
}


@dataclass
class Panel:
    title: str
    x_label: str
    lines: dict[str, list[tuple[float, float]]]
    log: bool = False


def even_ticks(low: float, high: float) -> list[float]:
    """Round numbers, at most seven, from at or below `low` to at or above `high`."""
    span = high - low
    unit = 10 ** math.floor(math.log10(span / 5))
    step = next(unit * factor for factor in (1, 2, 5, 10) if span / (unit * factor) <= 5)
    if span > 1:
        step = max(step, 1)  # counts have no halves
    first = math.floor(low / step)
    return [i * step for i in range(first, max(math.ceil(high / step), first + 1) + 1)]


def log_ticks(low: float, high: float) -> list[float]:
    """Likewise at 1, 2 and 5 of each decade, or on a wider range at whole decades."""
    factors = (1, 2, 5) if high / low < 60 else (1,)
    stride = 1 if high / low < 1e6 else 3
    ticks = [factor * 10.0**power for power in range(-18, 13, stride) for factor in factors]
    start = max(i for i, tick in enumerate(ticks) if tick <= low)
    return ticks[start:1 + next(i for i, tick in enumerate(ticks) if tick >= high and i > start)]


def scale(low: float, high: float, start: int, end: int, log: bool) -> Callable[[float], int]:
    def warp(value: float) -> float:
        return math.log(value) if log else value

    return lambda v: round(start + (end - start) * (warp(v) - warp(low)) / (warp(high) - warp(low)))


def text(x: float, y: float, words: str, kind: str = "") -> str:
    style = f' class="{kind}"' if kind else ""
    return f'<text x="{x:g}" y="{y:g}"{style}>{escape(words)}</text>'


def label(tick: float) -> str:
    if 0 < tick < 0.01:
        return f"{tick:.0e}".replace("e-0", "e-")
    return f"{tick:,.3f}".rstrip("0").rstrip(".")


def line(method: str, points: Sequence[tuple[int, int]]) -> str:
    path = " ".join(f"{x} {y}" for x, y in points)
    return f'<path class="m{list(STYLES).index(method)}" d="M{path}"/>'


def draw(panel: Panel) -> str:
    xs, ys = zip(*(point for points in panel.lines.values() for point in points))
    y_ticks = log_ticks(min(ys), max(ys)) if panel.log else even_ticks(0, max(ys) or 1)
    x_ticks = [tick for tick in even_ticks(min(xs), max(xs)) if min(xs) <= tick <= max(xs)]
    x_of = scale(min(xs), max(xs), LEFT, WIDTH - RIGHT, False)
    y_of = scale(y_ticks[0], y_ticks[-1], HEIGHT - BOTTOM, TOP, panel.log)
    grid = "".join(f"M{LEFT} {y_of(tick)}H{WIDTH - RIGHT}" for tick in y_ticks)
    grid += "".join(f"M{x_of(tick)} {HEIGHT - BOTTOM}v4" for tick in x_ticks)
    middle = (LEFT + WIDTH - RIGHT) / 2
    return "".join([
        text(middle, TOP - 10, panel.title, "title"), text(middle, HEIGHT - 8, panel.x_label),
        f'<path stroke="#ddd" d="{grid}"/>',
        *(text(LEFT - 5, y_of(tick) + 4, label(tick), "y") for tick in y_ticks),
        *(text(x_of(tick), HEIGHT - BOTTOM + 16, label(tick)) for tick in x_ticks),
        *(line(method, [(x_of(x), y_of(y)) for x, y in points])
          for method, points in panel.lines.items())])


def legend(methods: Sequence[str]) -> str:
    parts, x = [], LEFT
    for method in methods:
        parts += [line(method, [(x, 14), (x + 28, 14)]), text(x + 33, 18, method, "key")]
        x += 55 + 7 * len(method)
    return "".join(parts)


def write(path: Path, title: str, grid: Sequence[Sequence[Panel]]) -> None:
    width, height = WIDTH * max(map(len, grid)), LEGEND + HEIGHT * len(grid)
    used = [method for method in STYLES if any(method in p.lines for row in grid for p in row)]
    strokes = "".join(f".m{i}{{stroke:{colour};stroke-width:{thickness};stroke-dasharray:{dashes}}}"
                      for i, (colour, thickness, dashes) in enumerate(STYLES.values()))
    path.write_text("\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}"><title>{escape(title)}</title>',
        "<style>text{font-family:sans-serif;font-size:11px;text-anchor:middle;fill:#222}"
        ".title{font-weight:bold}.y{text-anchor:end}.key{text-anchor:start}"
        f"path{{fill:none;stroke-linejoin:round}}{strokes}</style>",
        f'<rect width="{width}" height="{height}" fill="#fff"/>{legend(used)}',
        *(f'<g transform="translate({WIDTH * j} {LEGEND + HEIGHT * i})">{draw(panel)}</g>'
          for i, row in enumerate(grid) for j, panel in enumerate(row)),
        "</svg>\n"]), "utf-8")
