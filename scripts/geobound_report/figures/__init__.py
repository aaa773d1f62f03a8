"""A module for each kind of figure, over a shared canvas and one way of saving."""
