"""The reductions-analysis machine, its conditions and its transformations."""
