"""The comparison of AFG, DFM and OBM in Marathe and Roald, arXiv 2408.14703."""

from .command import add_arguments, run

__all__ = ["add_arguments", "run"]
