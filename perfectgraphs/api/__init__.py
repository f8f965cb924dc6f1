"""The public functions: check the input, number it, solve, and put the labels back."""
