"""Questions with side conditions, or about many optima. Each is a thin layer on the one solver."""
