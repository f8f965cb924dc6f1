"""Theta on every graph with a published value."""

from collections import defaultdict
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from graphs import read_corpus_graph, read_table
from tables import all_target, header, our_time, row
from theta import check_theta, short_name

import perfectgraphs as pg

EPS_UP_TO_ORDER = {300: 1e-6, 1024: 1e-4}
OF_THE_COMPLEMENT = {"theta_complement", "omega", "chi"}
SIGNS = {"alpha": "≥ α = ", "omega": "≥ ω = ", "chi": "≤ χ = "}


def agrees(result, quantity, text):
    value = float(text)
    if quantity in ("alpha", "omega"):
        return value <= result.upper
    if quantity == "chi":
        return result.lower <= value
    allowed = 10.0 ** Decimal(text).as_tuple().exponent  # one unit in the last digit
    if quantity == "theta_complement":  # lab notes
        allowed = max(allowed, 1e-4 * value)
    return result.lower - allowed <= value <= result.upper + allowed


def rounded(bound, direction):
    return Decimal(bound).quantize(Decimal("1e-6"), direction)


def against_published(bench):
    print("Where only α, ω or χ is published, theta must be on its right side. (c.) marks a complement.\n")
    header("graph", "n", "m", "eps", "lower", "upper", "published", "engine", "iterations", "time")
    known, converged = defaultdict(dict), defaultdict(list)
    for entry in read_table("published.tsv"):
        if not entry["file"].endswith(".b"):  # a binary copy of another file
            known[int(entry["n"]), entry["file"]][entry["quantity"]] = entry["value"]
    for (n, file), values in sorted(known.items()):
        complement = bool(values.keys() & OF_THE_COMPLEMENT)
        order = min((order for order in EPS_UP_TO_ORDER if n <= order), default=None)
        if order is None or not bench.wants(case := short_name(file, complement)):
            continue
        G, eps = read_corpus_graph(file, complement), EPS_UP_TO_ORDER[order]
        result, seconds = bench.time(pg.lovasz_theta, G, None, eps=eps)
        converged[order].append(check_theta(bench, case, G, result, eps))
        cells = []
        for quantity, text in values.items():
            right = bench.check(case, agrees(result, quantity, text), f"{quantity} is {text}, but {result}")
            cells.append(f"{SIGNS.get(quantity, '')}{Decimal(text):f}{'' if right else ' (disagrees)'}")
        bounds = rounded(result.lower, ROUND_FLOOR), rounded(result.upper, ROUND_CEILING)
        work = result.method, result.iterations, our_time(result, seconds)
        row(case, n, G.size(), f"{eps:g}", *bounds, ", ".join(cells), *work)
    print()
    for order, flags in converged.items():
        all_target(f"converged to {EPS_UP_TO_ORDER[order]:g}, up to {order:,} vertices", flags)
