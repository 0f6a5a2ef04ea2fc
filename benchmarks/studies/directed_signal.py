"""Benchmark 1 of Elliott et al. (2020): four equal sets, with p1 = 0.5 + p and p2 = 0.5 − p."""

import pandas as pd

from benchmarks.studies.directed_common import option_parser, print_means, run

# Mean ARI at 1,000 nodes, from the paper's Table 1.
PAPER = pd.DataFrame.from_dict(
    {
        "hill_climb": [1, 1, 0.967, 0.932, 0.874, 0.763, 0.611, 0.412, 0.216, 0.096],
        "max_like": [1, 1, 0.967, 0.932, 0.874, 0.751, 0.611, 0.409, 0.215, 0.093],
        "adv_hits": [1, 1, 0.888, 0.825, 0.733, 0.613, 0.479, 0.335, 0.196, 0.103],
        "hits": [1, 0.995, 0.766, 0.687, 0.605, 0.507, 0.393, 0.255, 0.160, 0.094],
        "low_rank": [1, 0.992, 0.764, 0.687, 0.605, 0.506, 0.393, 0.255, 0.160, 0.094],
        "degree": [1, 0.985, 0.745, 0.670, 0.592, 0.492, 0.384, 0.279, 0.179, 0.104],
        "sapa": [1, 0.954, 0.186, 0.137, 0.089, 0.044, 0.015, 0.005, 0.002, 0.001],
        "disum": [1, 0.919, 0.180, 0.115, 0.057, 0.020, 0.007, 0.002, 0.001, 0.000],
    },
    orient="index",
    columns=[0.4, 0.1, 0.05, 0.045, 0.04, 0.035, 0.03, 0.025, 0.02, 0.015],
)
WHOLE_GRID = [step / 100 for step in range(50, 20, -1)] + [step / 200 for step in range(39, 0, -1)]


def main(arguments: list[str] | None = None) -> None:
    parser = option_parser(__doc__, nodes=1000, graphs=20)
    parser.add_argument("--full", action="store_true", help="all 69 values of p, not the table's")
    options = parser.parse_args(arguments)
    settings = [
        ({"p": p}, {"n_nodes": options.nodes, "p1": 0.5 + p, "p2": 0.5 - p})
        for p in (WHOLE_GRID if options.full else PAPER.columns)
    ]
    runs = run(settings, options)
    means = print_means(runs, options.measure, "p")
    print("Median seconds for a graph:")  # the median leaves out the first call, which compiles
    times = runs.pivot_table("seconds", "algorithm", "p", aggfunc="median", sort=False)
    print(times.round(3).to_string(), end="\n\n")
    if options.nodes == 1000 and options.measure == "ari":
        ours, theirs = means.align(PAPER, join="inner")
        print("Ours minus the paper's:")
        print((ours - theirs).to_string(float_format="{:+.3f}".format))


if __name__ == "__main__":
    main()
