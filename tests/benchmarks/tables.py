"""Markdown tables, ratios and targets."""

from statistics import geometric_mean


def header(*columns):
    row(*columns)
    print("|---|" + "--:|" * (len(columns) - 1))


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def figure(number):
    """Three significant digits, with no exponent for large numbers."""
    return f"{number:,.0f}" if number >= 999.5 else f"{number:.3g}"


def our_time(result, seconds):
    """The seconds, with the status if the call fell short."""
    return figure(seconds) + ("" if result.status in ("optimal", "converged") else f" ({result.status})")


def peer_time(outcome):
    return "-" if outcome is None else ("> " if outcome.stopped else "") + figure(outcome.seconds)


def target(claim, met):
    print(f"- Target: {claim}: **{'met' if met else 'missed'}**.")


def all_target(what, flags):
    if flags:
        target(f"all {what} ({sum(flags):,} of {len(flags):,})", all(flags))


class Ratios:
    """The peer's time over ours, case by case."""

    def __init__(self):
        self.by_case = {}

    def add(self, case, outcome, seconds):
        """Returns the table's cell."""
        if outcome is None:
            return "-"
        self.by_case[case] = outcome.seconds / seconds
        return ("> " if outcome.stopped else "") + figure(self.by_case[case])

    def report(self, title, faster, at_worst_slower=None):
        if not self.by_case:
            return
        mean, worst = geometric_mean(self.by_case.values()), min(self.by_case, key=self.by_case.get)
        print(
            f"- {title}: the geometric mean of {len(self.by_case)} ratios is **{figure(mean)}**, "
            f"and the worst is {figure(self.by_case[worst])} ({worst})."
        )
        target("no slower" if faster == 1 else f"{faster} times faster", mean >= faster)
        if at_worst_slower:
            target(
                f"in no case over {at_worst_slower} times slower", self.by_case[worst] * at_worst_slower >= 1
            )
