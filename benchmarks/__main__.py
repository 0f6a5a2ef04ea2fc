"""Print product, peer and ratio for each row, as a Markdown table."""

import argparse
import importlib
import pkgutil
import warnings

import coreperiphery as cp
from benchmarks import rows
from benchmarks.harness import DATA, Row


def figure(value: float, unit: str = "") -> str:
    return (f"{value:.3g} {unit}" if abs(value) < 1000 else f"{value:,.0f} {unit}").strip()


def formatted(row: Row) -> str:
    outcome = "met" if row.met else "not shown" if row.stopped else "MISSED"
    bounds = (("≤", row.at_most), ("≥", row.at_least))
    target = "".join(f"{sign} {bound:,.4g}, {outcome}" for sign, bound in bounds if bound)
    cells = (
        row.name,
        figure(row.product, row.unit),
        f"{'over ' * row.stopped}{figure(row.peer, row.unit)} ({row.peer_name})",
        "under " * row.stopped + figure(row.ratio),
        target,
    )
    return f"| {' | '.join(cells)} |"


def main() -> None:
    known = [module.name for module in pkgutil.iter_modules(rows.__path__)]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("families", nargs="*", help=f"default: all of {', '.join(known)}")
    chosen = parser.parse_args().families or known
    if unknown := set(chosen) - set(known):
        parser.error(f"unknown families: {', '.join(sorted(unknown))}")
    warnings.simplefilter("ignore", cp.CorePeripheryWarning)
    print("| Row | Product | Peer or baseline | Ratio | Target |\n|---|---|---|---|---|")
    for family in chosen:
        try:
            for row in importlib.import_module(f"benchmarks.rows.{family}").rows():
                print(formatted(row), flush=True)
        except cp.InputError:
            if DATA.is_dir():
                raise
            print(f"| {family}: the other rows need COREPERIPHERY_DATA | | | | |")


if __name__ == "__main__":
    main()
