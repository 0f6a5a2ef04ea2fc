"""Benchmark 3 of Elliott et al. (2020): one set an eighth to eight times the size of the others."""

import itertools

from benchmarks.studies.directed_common import option_parser, print_means, run
from coreperiphery.blockmodel.directed.designs import DESIGNS


def main(arguments: list[str] | None = None) -> None:
    options = option_parser(__doc__, nodes=400, graphs=5).parse_args(arguments)
    roles, usual = DESIGNS["L"].roles, options.nodes // 4
    settings = []
    for varied, power in itertools.product(roles, range(-3, 4)):
        size = int(usual * 2**power)
        sizes = [size if role == varied else usual for role in roles]
        settings.append(({"varied": varied, "size": size}, {"sizes": sizes, "p1": 0.6, "p2": 0.4}))
    for varied, runs in run(settings, options).groupby("varied", sort=False):
        print(f"Mean {options.measure} by the size of {varied}:")
        print_means(runs, options.measure, "size")


if __name__ == "__main__":
    main()
