"""Markdown tables."""

from decimal import Decimal


def header(*columns):
    row(*columns)
    print("|---" * len(columns) + "|")


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def figure(number, digits=3):
    """Significant digits, with no exponent for large numbers."""
    return f"{Decimal(f'{number:.{digits}g}'):,f}"


def duration(outcome):
    """The seconds, with the status if the run fell short."""
    if outcome.status == "capped":
        return f"over {figure(outcome.seconds)}"
    return figure(outcome.seconds) + ("" if outcome.status == "solved" else f" ({outcome.status})")
