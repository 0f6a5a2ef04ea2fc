from ._analyze import analyze as analyze
from ._dominance import dominance as dominance
from ._relative import relative_centrality as relative_centrality
