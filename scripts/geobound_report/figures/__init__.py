"""A module for each kind of figure. All of them lay out their axes with canvas.py, and are saved by saving.py."""
