"""Running one wallet: events go into the engine, and snapshots come out."""

from .wallet_coordinator import WalletCoordinator, WalletEntry

__all__ = ["WalletCoordinator", "WalletEntry"]
