"""Local search for fewer colours, on graphs that are not perfect. It proves nothing."""
