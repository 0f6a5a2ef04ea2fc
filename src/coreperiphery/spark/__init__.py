"""The verdict, dominance and relative centrality as Spark plans, for graphs beyond one machine.

Each function takes a DataFrame of edges, and gives a DataFrame with one row for each node. No
Python runs on the workers. The functions need the extra ``spark`` and Java.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
