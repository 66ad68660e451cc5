"""SymPy proofs of the kernel's formulas. Each passes symbols through the code that ships."""
