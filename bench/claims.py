"""The paper's claims, each with a test in figures and the verdict of the experiments."""

from statistics import mean
from typing import Any, Iterable, Iterator, Sequence

from experiments import Row
from graphs import REAL
from report import percent, times
from timing import geometric_mean

VARIANTS = ("sym", "rw", "aff")
CLEAR = 1.2  # a smaller ratio of times or of gaps counts as no gain
HOLDS, FAILS = "holds", "**does not hold**"

Claim = tuple[str, str, str, str]  # what the paper says, the test, what was found, the verdict


def where(rows: Sequence[Row], **wanted: Any) -> list[Row]:
    return [row for row in rows if all(row[key] == value for key, value in wanted.items())]


def column(rows: Sequence[Row], name: str, **wanted: Any) -> list[float]:
    return [row[name] for row in where(rows, **wanted)]


def saving(rows: Sequence[Row], method: str, name: str = "seconds", **wanted: Any) -> float:
    """sfairsc's figure over the method's, in geometric mean."""
    return (geometric_mean(column(rows, name, method="sfairsc", **wanted))
            / geometric_mean(column(rows, name, method=method, **wanted)))


def savings(rows: Sequence[Row], **wanted: Any) -> dict[str, float]:
    return {f"`{method}`": saving(rows, method, **wanted) for method in VARIANTS}


def share(rows: Sequence[Row], stage: str) -> float:
    return mean(float(row[stage] / row["seconds"]) for row in rows)


def listed(ratios: dict[str, float]) -> str:
    return ", ".join(f"{name} {times(ratio)}" for name, ratio in ratios.items())


def verdict(tests: Iterable[object]) -> str:
    passed = list(tests)
    return HOLDS if all(passed) else "holds in part" if any(passed) else FAILS


def each_reaches(claim: str, ratios: dict[str, float], bound: float, scope: str = "") -> Claim:
    return (claim, f"each ≥ {bound:g}× {scope}".strip(), listed(ratios),
            verdict(ratio >= bound for ratio in ratios.values()))


def gain(claim: str, ratio: float, bound: float, scope: str) -> Claim:
    """For a claim of direction and of size, of which the first may hold alone."""
    return (claim, f"≥ {bound:g}× {scope}", times(ratio),
            HOLDS if ratio >= bound else "in direction only" if ratio >= CLEAR else FAILS)


def alike(claim: str, ratios: dict[str, float]) -> Claim:
    return (claim, "each within 2×", listed(ratios),
            verdict(0.5 <= ratio <= 2 for ratio in ratios.values()))


def solver_under(claim: str, rows: Sequence[Row], bound: float) -> Claim:
    solver = share(rows, "solver_seconds")
    return claim, f"solver under {percent(bound)}", percent(solver), verdict([solver < bound])


def on_planted(rows: Sequence[Row]) -> Iterator[Claim]:
    fair = [max(column(rows, "error", method=method)) for method in (*VARIANTS, "sfairsc")]
    plain = min(column(rows, "error", method="sc"))
    yield ("The variants recover the planted clusters, as S-Fair-SC does", "no error above 0.5%",
           f"worst {percent(max(fair), 2)}; `sc` at best {percent(plain)}",
           verdict(error <= 0.005 for error in fair))
    yield each_reaches("On planted graphs `aff` and `rw` are faster than S-Fair-SC",
                       {f"`{method}`": saving(rows, method) for method in ("aff", "rw")}, CLEAR)
    yield solver_under("There the eigensolver is a small part of the run", rows, 0.25)


def on_balance(rows: Sequence[Row]) -> Iterator[Claim]:
    def balance(method: str, graph: str) -> list[float]:
        return column(rows, "average_balance", method=method, graph=graph)

    def over(method: str, other: str) -> list[float]:
        return [mean(balance(method, graph)) / mean(balance(other, graph)) for graph in REAL]

    yield each_reaches("Balance is comparable to S-Fair-SC's",
                       {f"`{method}`": min(over(method, "sfairsc")) for method in VARIANTS}, 0.9,
                       "on its worst graph")
    best = max(mine / theirs for method in VARIANTS for graph in REAL
               for mine, theirs in zip(balance(method, graph), balance("sfairsc", graph)))
    yield ("Twice the balance can be had", "≥ 2× for the best variant, graph and k", times(best),
           verdict([best >= 2]))
    yield each_reaches("`sym` and `rw` have higher balance than `aff`",
                       {f"`{method}`": geometric_mean(over(method, "aff"))
                        for method in ("sym", "rw")}, 1, "over the four graphs")
    kept = balance("aff", "facebooknet")
    yield ("On FacebookNet `aff` keeps balance above 0.5", "at every k", f"least {min(kept):.4f}",
           verdict(value > 0.5 for value in kept))


def on_speed(rows: Sequence[Row]) -> Iterator[Claim]:
    yield each_reaches("Twice as fast as S-Fair-SC",
                       {graph: max(savings(rows, graph=graph).values()) for graph in REAL}, 2,
                       "for the graph's best variant")
    yield each_reaches("All three variants are faster than S-Fair-SC", savings(rows), CLEAR,
                       "over the four graphs")
    yield alike("On FacebookNet their run times are similar", savings(rows, graph="facebooknet"))
    yield solver_under("There most time is spent outside the eigensolver",
                       where(rows, graph="facebooknet"), 0.5)
    yield gain("On LastFM `aff` is much faster for k = 2 to 4",
               min(saving(rows, "aff", graph="lastfm", k=k) for k in (2, 3, 4)), 2, "at each k")
    german = where(rows, graph="german")
    slower = {f"`{method}`": saving(german, method) / saving(german, "aff")
              for method in ("sym", "rw", "sfairsc")}
    yield each_reaches("On German `aff` is the slowest", slower, CLEAR, "as fast as `aff`")


def on_deezer(rows: Sequence[Row], gaps: Sequence[Row]) -> Iterator[Claim]:
    first = where(rows, graph="deezer", k=2)
    yield gain("On Deezer `aff` cuts over 30 s to under 1 s", saving(first, "aff"), 30, "at k = 2")
    yield gain("It needs far fewer iterations: 14 restarts against 605",
               saving(first, "aff", "products"), 605 // 14, "in products at k = 2")
    yield each_reaches("All three variants widen the eigengap",
                       {f"`{method}`": 1 / saving(gaps, method, "relative_gap", graph="deezer")
                        for method in VARIANTS}, CLEAR, "on Deezer")


def on_density(rows: Sequence[Row]) -> Iterator[Claim]:
    yield alike("On dense graphs all perform alike", savings(rows, graph="dense"))
    sparse = where(rows, graph="very sparse")
    yield gain("On very sparse graphs `aff` takes 0.2 s against 3.5 s",
               saving(sparse, "aff", n=max(column(sparse, "n"))), 3.5 / 0.2, "on the largest")
    board = column(rows, "converged", graph="checkerboard", method="aff")
    yield ("`aff` converges on the checkerboard", "at every size",
           f"{sum(board)} of {len(board)} runs converge", verdict(board))
    others = [row["converged"] for row in sparse if row["method"] in ("sym", "rw", "sfairsc")]
    yield ("The others sometimes fail on very sparse graphs", "any failure",
           f"{sum(others)} of {len(others)} runs converge", verdict([not all(others)]))


def on_the_rest(dense: Sequence[Row], pairs: Sequence[Row]) -> Iterator[Claim]:
    yield gain("S-Fair-SC is about 12× as fast as dense Fair-SC",
               1 / saving(dense, "dense normalized", graph="planted"), 12, "on planted graphs")
    found = sum(column(pairs, "complex"))
    yield ("`rw` has complex leading eigenvalues in 1 of 1,000 planted graphs", "at most 1%",
           f"{found} of {len(pairs):,}", verdict([found <= len(pairs) / 100]))


def verdicts(results: dict[str, list[Row]]) -> list[Claim]:
    real = results["real"]
    found = list(on_planted(results["planted"]))
    if real:
        found += [*on_balance(real), *on_speed(real), *on_deezer(real, results["gaps"])]
    return [*found, *on_density(results["density"]),
            *on_the_rest(results["dense"], results["complex"])]
