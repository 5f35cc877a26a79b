"""The tabs about known factors: the best matches, and the effect of a mutation."""
