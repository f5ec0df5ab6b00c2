wait_for_history:
  name: Wait for history
  description: Returns once the recorder holds the simulated meters' past.
