// The panels beside the graph: theta's bounds by iteration, and the matrix X.

function drawChart(figure, lesson, chart) {
  const call = lesson.calls[chart.call];
  figure.querySelector("figcaption").textContent = `${call.title}: ${chart.bounds}.`;
  const svg = figure.querySelector("svg");
  svg.replaceChildren();
  const { width, height } = svg.getBoundingClientRect();
  const em = parseFloat(getComputedStyle(svg).fontSize);

  // The scale fits the whole call, so that it stays still from step to step. Wild first bounds are clipped.
  // A call that proved its bounds only at the end is drawn from the trivial ones, 0 and infinity.
  const opening = call.points.length < 3 && call.points[0][0] > 0 ? [[0, 0, null]] : [];
  const all = [...opening, ...call.points];
  const [last, , lastUpper] = all.at(-1);
  const values = all.flatMap(([, lower, upper]) => [lower, upper ?? lower]).concat(chart.target ?? []);
  if (call.points.length < 3) values.push(0, 2 * (lastUpper ?? 0));
  let low = Math.min(...values);
  let high = Math.min(Math.max(...values), Math.max(3 * (lastUpper ?? Infinity), chart.target ?? 0));
  const margin = 0.08 * (high - low) || 0.1 * high || 1;
  [low, high] = [Math.max(low - margin, 0), high + margin];
  const rough = (high - low) / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const tick = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const ticks = [0, 1, 2, 3, 4]
    .map((i) => Number(((Math.ceil(low / tick) + i) * tick).toPrecision(12)))
    .filter((value) => value <= high);

  const left = em * (1 + 0.6 * Math.max(1, ...ticks.map((value) => String(value).length)));
  const [right, top, bottom] = [width - 0.5 * em, 1.6 * em, height - 1.5 * em];
  const first = all[0][0];
  const x = (iteration) => left + (right - left) * (last > first ? (iteration - first) / (last - first) : 1);
  const y = (value) => bottom - ((bottom - top) * (Math.min(value ?? high, high) - low)) / (high - low);
  const shown = all.slice(0, opening.length + chart.shown);
  const trace = (column) => [[left, y(all[0][column])], ...shown.map((p) => [x(p[0]), y(p[column])])];

  add(svg, "polygon", { class: "gap", points: [...trace(1), ...trace(2).reverse()].join(" ") });
  add(svg, "path", { class: "axis", d: `M${left},${top}V${bottom}H${right}` });
  for (const value of ticks) add(svg, "text", { class: "right", x: left - 0.4 * em, y: y(value) }, value);
  if (last > first) add(svg, "text", { class: "left", x: left, y: bottom + em }, first);
  add(svg, "text", { class: "right", x: right, y: bottom + em }, last ? `iteration ${last}` : "proved at once, with no iteration");
  const lines = { upper: trace(2), lower: trace(1) };
  if (chart.target !== null) lines.target = [left, right].map((end) => [end, y(chart.target)]);
  Object.entries(lines).forEach(([name, points], i) => {
    add(svg, "polyline", { class: name, points: points.join(" ") });
    if (name !== "target") add(svg, "circle", { cx: points.at(-1)[0], cy: points.at(-1)[1], r: 0.2 * em });
    const start = left + 6 * em * i;
    add(svg, "path", { class: name, d: `M${start},${0.7 * em}h${1.6 * em}` });
    add(svg, "text", { class: "left", x: start + 1.9 * em, y: 0.7 * em }, name);
  });
}

function drawMatrix(figure, lesson, matrix) {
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
