"""Block models: structures, counts, likelihoods, and one search over them."""
