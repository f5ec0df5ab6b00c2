"""The screens for setting a wallet up and changing it. Each module holds one subject."""
