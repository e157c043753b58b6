"""Tables of cases: reading them, and fitting, learning, predicting and simulating."""
