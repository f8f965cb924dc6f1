// Two panels beside the graph: a colouring's list of cliques, and the matrix X.

// Where a clique meets the candidate, that vertex is picked out.
function drawListed(list, cliques, candidate) {
  const labels = lesson.graph.keyed ? lesson.graph.tags : lesson.graph.names;
  list.replaceChildren();
  list.classList.toggle("worded", labels.some((label) => !/^\d+$/.test(label) && label.length > 1));
  for (const clique of cliques) {
    const item = add(list, "li");
    for (const v of clique) add(item, "span", candidate.includes(v) ? { class: "met" } : {}, labels[v]).title = lesson.graph.names[v];
    if (candidate.length && !clique.some((v) => candidate.includes(v))) add(item, "em", {}, "missed");
  }
}

function drawMatrix(figure, matrix) {
  const { tags, edges } = lesson.graph;
  const n = tags.length;
  const cells = Int8Array.from(atob(matrix.cells), (character) => character.charCodeAt(0));
  const cell = Math.ceil(720 / n);
  const stride = n <= 15 ? 1 : Math.ceil(n / 10); // with more rows, there is room to label only some
  const offset = 80;
  const canvas = figure.querySelector("canvas");
  canvas.width = canvas.height = offset + n * cell + (stride > 1 ? 30 : 2);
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
  Object.assign(pen, { font: `${Math.min(52, 0.8 * stride * cell)}px sans-serif`, textAlign: "center", textBaseline: "middle" });
  for (let v = 0; v < n; v += stride) {
    const middle = cell * (v + 0.5);
    pen.fillText(tags[v], middle, -36, 0.9 * stride * cell);
    pen.fillText(tags[v], -42, middle, 64);
    if (stride === 1) continue;
    pen.fillRect(middle - 2, -10, 4, 10);
    pen.fillRect(-10, middle - 2, 10, 4);
  }
  figure.querySelector("figcaption").textContent =
    `X: darkest is ${matrix.largest}, − is negative. Boxes are edges, where X must vanish.` +
    (stride > 1 ? ` One row in ${stride} is labelled.` : "");
}
