"""Where the vertices go, and a scene drawn as SVG, as TikZ or with matplotlib."""
