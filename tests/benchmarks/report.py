"""The row for each case, the summary table, and the plots of time against size."""

from collections import Counter, defaultdict
from statistics import geometric_mean

from records import RELEASE, TIMED, Record
from tables import duration, figure, header, row

PLOTTED = ["sets, sparse", "sets and cliques, dense", "colourings and covers, dense", "theta to 1e-5, sparse"]


def print_header():
    columns = "n", "m", "answer", "ours (s)", "proved by", "best peer", "times faster", "release"
    header("case", *columns, "times faster than the release")


def _ratio(ratio):
    return "-" if ratio is None else ("over " if ratio[1] else "") + figure(ratio[0], 2)


def print_record(record):
    ours, peer, release = record.ours, record.best_peer(), record.runs.get(RELEASE)
    bounds = dict.fromkeys(f"{float(bound):.12g}" for bound in (ours.lower, ours.upper) if bound is not None)
    row(
        f"{record.graph} {record.problem}",
        f"{record.n:,}",
        f"{record.m:,}",
        " to ".join(bounds) or "-",
        duration(ours),
        ours.proved_by or "-",
        f"{peer}: {duration(record.runs[peer])}" if peer else "-",
        _ratio(record.ratio(peer)),
        duration(release) if release else "-",
        _ratio(record.ratio(RELEASE)),
    )


def mean_ratio(ratios):
    """The geometric mean and the least, as text. A peer that was stopped makes either an underestimate."""
    if not (ratios := list(filter(None, ratios))):
        return "-", "-"
    mean = geometric_mean(value for value, _ in ratios), any(stopped for _, stopped in ratios)
    return _ratio(mean), _ratio(min(ratios))


def _title(record):
    """Cases are kept apart by the method that proved them."""
    if record.section != "quick" or not record.ours.proved_by:
        return record.group
    methods = record.ours.proved_by.split(", ")
    return f"{record.group}: {next((m for m in ('theta', 'clique program') if m in methods), 'other rules')}"


def _summary_row(title, records, proves=True):
    peers = [record.best_peer(proves) for record in records]
    winners = [peer for r, peer in zip(records, peers, strict=True) if peer and r.runs[peer].status in TIMED]
    times = [record.ours.seconds for record in records if record.solved]
    low, high = min(record.n for record in records), max(record.n for record in records)
    mean, worst = mean_ratio(map(Record.ratio, records, peers))
    beaten = any(
        peer and r.runs[peer].status in TIMED and not r.solved for r, peer in zip(records, peers, strict=True)
    )
    return [
        title,
        f"{low:,}" if low == high else f"{low:,} to {high:,}",
        f"{len(times)} of {len(records)}",
        figure(geometric_mean(times), 2) if times else "-",
        ", ".join(f"{name} ({count})" for name, count in Counter(winners).most_common()) or "-",
        mean,
        "only the peer finished" if beaten else worst,
    ]


def _against_dsatur(records, released):
    records = [record for record in records if record.solved and "DSATUR" in (record.best_peer(False) or "")]
    if not records:
        return
    misses = sum((record.runs[record.best_peer(False)].upper or 0) > record.ours.upper for record in records)
    title = f"colourings and covers against DSATUR, which proves nothing and missed {misses} optima"
    row(*_summary_row(title, records, proves=False), *["-", "-"] * released)


def print_summary(records):
    groups = defaultdict(list)
    for record in records:
        groups[record.group, _title(record)].append(record)
    order = list(dict.fromkeys(group for group, _ in groups))
    released = any(RELEASE in record.runs for record in records)
    columns = "vertices", "we solved", "our time (s)", "best peer (cases)", "times faster", "at worst"
    header("work", *columns, *["times faster than the release", "at worst"] * released)
    for key in sorted(groups, key=lambda key: (order.index(key[0]), key[1])):
        ratios = mean_ratio(record.ratio(RELEASE) for record in groups[key]) if released else ()
        row(*_summary_row(key[1], groups[key]), *ratios)
    _against_dsatur(records, released)


def _draw(axes, records):
    """Each point is a geometric mean over the cases of one size. It is hollow if one of them fell short."""
    sizes = defaultdict(list)
    for record in records:
        if peer := record.best_peer():
            sizes[record.n].append((record.ours, record.runs[peer]))
    orders = sorted(sizes)
    for side, (label, colour) in enumerate([("perfectgraphs", "#0072b2"), ("the best peer", "#d55e00")]):
        runs = [[pair[side] for pair in sizes[n]] for n in orders]
        times = [geometric_mean(run.seconds for run in same_size) for same_size in runs]
        faces = [colour if all(run.status == "solved" for run in same) else "white" for same in runs]
        axes.plot(orders, times, color=colour, label=label)
        axes.scatter(orders, times, facecolors=faces, edgecolors=colour, zorder=3)
    axes.set(xscale="log", yscale="log", xlabel="vertices", ylabel="seconds")
    axes.set_xticks(orders, [f"{n:,.0f}" for n in orders])
    axes.yaxis.set_major_formatter("{x:g}")
    axes.margins(y=0.3)
    axes.minorticks_off()


def plot(records, path):
    """The same records give the same bytes."""
    import matplotlib
    from matplotlib.figure import Figure

    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "perfectgraphs"}):
        picture = Figure(figsize=(8, 6), layout="constrained")
        for axes, group in zip(picture.subplots(2, 2).flat, PLOTTED, strict=True):
            axes.set_title(group.capitalize())
            if chosen := [record for record in records if record.group == group and record.best_peer()]:
                _draw(axes, chosen)
                axes.legend(frameon=False)
        path.parent.mkdir(parents=True, exist_ok=True)
        picture.savefig(path, format="svg", metadata={"Date": None, "Creator": None})
