"""Where Home Assistant looks for the set-up screens."""

from .flows import WalletFlow

__all__ = ["WalletFlow"]
