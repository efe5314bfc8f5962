"""The mathematics, one topic to a file. R is active, C = Rᵀ is passive, and q is Hamilton's quaternion of R."""
