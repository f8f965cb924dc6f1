"""The lesson as one web page: its template, styles and scripts."""
