// Two panels beside the graph: a colouring's list of cliques, and the matrix X.

// Where a clique meets the candidate, that vertex is picked out.
function drawListed(list, cliques, candidate) {
  list.replaceChildren();
  for (const clique of cliques) {
    const item = add(list, "li");
    for (const v of clique) add(item, "span", candidate.includes(v) ? { class: "met" } : {}, lesson.graph.names[v]);
    if (candidate.length && !clique.some((v) => candidate.includes(v))) add(item, "em", {}, "missed");
  }
}

function drawMatrix(figure, matrix) {
  const { names, edges } = lesson.graph;
  const n = names.length;
  const cells = Int8Array.from(atob(matrix.cells), (character) => character.charCodeAt(0));
  const cell = Math.ceil(720 / n);
  const labelled = n <= 15 && names.every((name) => name.length <= 3);
  const offset = labelled ? 80 : 2;
  const canvas = figure.querySelector("canvas");
  canvas.width = canvas.height = offset + n * cell + 2;
  const pen = canvas.getContext("2d");
  pen.translate(offset, offset);
  cells.forEach((value, k) => {
    const [x, y] = [cell * (k % n), cell * Math.floor(k / n)];
    pen.fillStyle = `rgb(${value < 0 ? "213 94 0" : "30 120 200"} / ${Math.abs(value) / 127})`;
    pen.fillRect(x, y, cell, cell);
    pen.fillStyle = "#000";
    if (value < -6) pen.fillRect(x + 0.3 * cell, y + 0.46 * cell, 0.4 * cell, 0.08 * cell);
  });
  pen.lineWidth = Math.max(1, cell / 24);
  for (const [u, v] of edges) {
    for (const [x, y] of [[u, v], [v, u]]) pen.strokeRect(cell * (x + 0.1), cell * (y + 0.1), 0.8 * cell, 0.8 * cell);
  }
  pen.lineWidth = 2;
  pen.strokeRect(0, 0, n * cell, n * cell);
  if (labelled) {
    Object.assign(pen, { font: `${Math.min(52, 0.7 * cell)}px sans-serif`, textAlign: "center", textBaseline: "middle" });
    names.forEach((name, v) => {
      pen.fillText(name, cell * (v + 0.5), -36, cell);
      pen.fillText(name, -40, cell * (v + 0.5), 72);
    });
  }
  figure.querySelector("figcaption").textContent =
    `X: darkest is ${matrix.largest}, − is negative. Boxes are edges, where X must vanish.`;
}
