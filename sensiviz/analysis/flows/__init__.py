"""Split each node's change among its arrows, so that the parts add up to it exactly.

`setting` has the two sides of a change and the ground that they share, `split` finds what each arrow brought,
and `waves` puts those flows in order. docs/paper.md has the method and its limits.
"""
