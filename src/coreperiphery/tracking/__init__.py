"""The core over time: a block model whose roles may change, and a test of whether they do."""
