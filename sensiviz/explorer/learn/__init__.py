"""Going through a lesson or a quiz."""
