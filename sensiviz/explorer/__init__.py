"""One person's work on a network: actions in, updates out. It knows no host."""
