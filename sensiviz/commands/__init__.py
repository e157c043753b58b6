"""What the subcommands of `sensiviz` are made of."""
