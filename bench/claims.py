"""The paper's claims, each with a test in figures and the verdict of the experiments."""

from statistics import mean
from typing import Any, Iterator, Sequence

from experiments import Row
from graphs import REAL
from report import figure, percent, times
from timing import geometric_mean

VARIANTS = ("sym", "rw", "aff")
FASTER = 1.1  # a smaller speed-up is within the noise of timing

Claim = tuple[str, str, str, bool]  # what the paper says, the test, what was found, whether it held


def where(rows: Sequence[Row], **wanted: Any) -> list[Row]:
    return [row for row in rows if all(row[key] == value for key, value in wanted.items())]


def column(rows: Sequence[Row], name: str, **wanted: Any) -> list[float]:
    return [row[name] for row in where(rows, **wanted)]


def saving(rows: Sequence[Row], method: str, name: str = "seconds", **wanted: Any) -> float:
    """sfairsc's figure over the method's, in geometric mean."""
    return (geometric_mean(column(rows, name, method="sfairsc", **wanted))
            / geometric_mean(column(rows, name, method=method, **wanted)))


def share(rows: Sequence[Row], stage: str) -> float:
    return mean(float(row[stage] / row["seconds"]) for row in rows)


def listed(ratios: dict[str, float]) -> str:
    return ", ".join(f"`{method}` {times(ratio)}" for method, ratio in ratios.items())


def on_planted(rows: Sequence[Row]) -> Iterator[Claim]:
    fair = max(max(column(rows, "error", method=method)) for method in (*VARIANTS, "sfairsc"))
    plain = min(column(rows, "error", method="sc"))
    yield ("The variants recover the planted clusters, as S-Fair-SC does",
           "no error above 0.5%", f"worst {percent(fair, 2)}; `sc` at best {percent(plain)}",
           fair <= 0.005)
    speedups = {method: saving(rows, method) for method in ("aff", "rw")}
    yield ("On planted graphs `aff` and `rw` are faster than S-Fair-SC", f"both ≥ {FASTER}×",
           listed(speedups), min(speedups.values()) >= FASTER)
    solver = share(rows, "solver_seconds")
    yield ("There the eigensolver is a small part of the run", "under 25%", percent(solver),
           solver < 0.25)


def on_balance(rows: Sequence[Row]) -> Iterator[Claim]:
    def balance(method: str, graph: str) -> list[float]:
        return column(rows, "average_balance", method=method, graph=graph)

    def over(method: str, other: str) -> list[float]:
        return [mean(balance(method, graph)) / mean(balance(other, graph)) for graph in REAL]

    worst = {method: min(over(method, "sfairsc")) for method in VARIANTS}
    yield ("Balance is comparable to S-Fair-SC's", "≥ 0.9× on the worst graph", listed(worst),
           min(worst.values()) >= 0.9)
    best = {method: max(mine / theirs for graph in REAL for mine, theirs
                        in zip(balance(method, graph), balance("sfairsc", graph)))
            for method in VARIANTS}
    yield ("Twice the balance can be had", "≥ 2× for any variant, graph and k", listed(best),
           max(best.values()) >= 2)
    gain = {method: geometric_mean(over(method, "aff")) for method in ("sym", "rw")}
    yield ("`sym` and `rw` have higher balance than `aff`", "both > 1×", listed(gain),
           min(gain.values()) > 1)
    least = min(balance("aff", "facebooknet"))
    yield ("On FacebookNet `aff` keeps balance above 0.5", "at every k", f"least {least:.3f}",
           least > 0.5)


def on_speed(rows: Sequence[Row]) -> Iterator[Claim]:
    speedups = {method: saving(rows, method) for method in VARIANTS}
    yield ("Twice as fast as S-Fair-SC", "some variant ≥ 2× over the four graphs",
           listed(speedups), max(speedups.values()) >= 2)
    yield ("All three variants are faster than S-Fair-SC", f"each ≥ {FASTER}×", "as above",
           min(speedups.values()) >= FASTER)
    small = {method: saving(rows, method, graph="facebooknet") for method in VARIANTS}
    yield ("On FacebookNet their run times are similar", "within 2× of S-Fair-SC", listed(small),
           all(0.5 <= ratio <= 2 for ratio in small.values()))
    solver = share(where(rows, graph="facebooknet"), "solver_seconds")
    yield ("There most time is spent outside the eigensolver", "solver under 50%", percent(solver),
           solver < 0.5)
    lastfm = min(saving(rows, "aff", graph="lastfm", k=k) for k in (2, 3, 4))
    yield ("On LastFM `aff` is much faster for k = 2 to 4", "≥ 2× at each",
           f"least {times(lastfm)}", lastfm >= 2)
    german = {method: saving(rows, method, graph="german") for method in VARIANTS}
    kmeans = share(where(rows, graph="german", method="aff"), "kmeans_seconds")
    yield ("On German `aff` is the slowest, because of k-means", "slower than the other three",
           f"{listed(german)}; k-means is {percent(kmeans)} of `aff`",
           german["aff"] < min(1, german["sym"], german["rw"]))


def on_deezer(rows: Sequence[Row], gaps: Sequence[Row]) -> Iterator[Claim]:
    first = where(rows, graph="deezer", k=2)
    (aff,), (baseline,) = where(first, method="aff"), where(first, method="sfairsc")
    speedup = saving(first, "aff")
    yield ("On Deezer `aff` cuts over 30 s to under 1 s", "≥ 30× at k = 2", times(speedup),
           speedup >= 30)
    yield ("It needs far fewer iterations (14 restarts against 605)", "≥ 10× fewer products",
           f"{aff['products']:,} products and {aff['restarts']} restarts against "
           f"{baseline['products']:,} and {baseline['restarts']}",
           baseline["products"] >= 10 * aff["products"])
    wider = {method: 1 / saving(gaps, method, "relative_gap", graph="deezer")
             for method in VARIANTS}
    yield ("All three variants widen the eigengap", "each ≥ 1.1× on Deezer", listed(wider),
           min(wider.values()) >= 1.1)


def on_density(rows: Sequence[Row]) -> Iterator[Claim]:
    dense = {method: saving(rows, method, graph="dense") for method in VARIANTS}
    yield ("On dense graphs all perform alike", "within 2× of S-Fair-SC", listed(dense),
           all(0.5 <= ratio <= 2 for ratio in dense.values()))
    sparse = saving(rows, "aff", graph="very sparse", n=max(column(rows, "n", graph="very sparse")))
    yield ("On very sparse graphs `aff` takes 0.2 s against 3.5 s", "≥ 10× on the largest",
           times(sparse), sparse >= 10)
    board = column(rows, "converged", graph="checkerboard", method="aff")
    yield ("`aff` converges on the checkerboard", "at every size",
           f"{sum(board)} of {len(board)} runs converge", all(board))
    others = [row["converged"] for row in where(rows, graph="very sparse")
              if row["method"] in ("sym", "rw", "sfairsc")]
    yield ("The others sometimes fail on very sparse graphs", "any failure",
           f"{sum(others)} of {len(others)} runs converge", not all(others))


def on_the_rest(dense: Sequence[Row], pairs: Sequence[Row]) -> Iterator[Claim]:
    speedup = 1 / saving(dense, "dense normalized", graph="german")
    yield ("S-Fair-SC is about 12× as fast as dense Fair-SC", "≥ 12× on German",
           figure(speedup) + "×", speedup >= 12)
    found = sum(column(pairs, "complex"))
    yield ("`rw` has complex leading eigenvalues in 1 of 1,000 planted graphs", "at most 1%",
           f"{found} of {len(pairs):,}", found <= len(pairs) / 100)


def verdicts(results: dict[str, list[Row]]) -> list[list[str]]:
    real = results["real"]
    claims = [*on_planted(results["planted"]), *on_balance(real), *on_speed(real),
              *on_deezer(real, results["gaps"]), *on_density(results["density"]),
              *on_the_rest(results["dense"], results["complex"])]
    return [[claim, test, found, "holds" if held else "**does not hold**"]
            for claim, test, found, held in claims]
