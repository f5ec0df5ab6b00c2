"""One estimate of what the whole home uses, from whatever evidence there is."""

from .estimate import Coverage, Estimate
from .evidence import Watch
from .whole_home import Basis, Evidence, WholeHome, complete

__all__ = ["Basis", "Coverage", "Estimate", "Evidence", "Watch", "WholeHome", "complete"]
