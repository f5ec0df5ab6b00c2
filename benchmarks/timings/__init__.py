"""What the integration costs to run, each figure beside its yardstick in the same run."""
