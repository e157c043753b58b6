"""What the server holds for each browser tab, and what they share."""
