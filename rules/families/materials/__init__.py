"""Strengths, moduli and threads against the materials and fasteners that a package names."""
