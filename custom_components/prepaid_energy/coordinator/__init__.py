"""Running one wallet: events go into the engine, and snapshots come out."""

from .wallet_coordinator import SIGNAL_ACTIVITY, WalletCoordinator, WalletEntry

__all__ = ["SIGNAL_ACTIVITY", "WalletCoordinator", "WalletEntry"]
