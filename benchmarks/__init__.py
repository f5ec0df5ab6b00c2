"""Back-tests and timings. Nothing here ships with the integration."""
