"""Named fields to rotations: the vocabulary, the candidates, and the one decision."""
