"""The screens for setting a wallet up and changing it, one subject a module."""

from .set_up import WalletFlow

__all__ = ["WalletFlow"]
