"""Quick sets and covers. They prove nothing until they meet."""
