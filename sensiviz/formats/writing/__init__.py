"""Write a network in any of the formats."""
