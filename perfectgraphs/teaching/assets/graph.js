// The graph and its legend. Every state has a shape or a sign as well as a colour.

function add(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

// A vertex is a disc of radius 10 about the origin.
function addVertex(parent, { states = [], fill, badge, inside, below = [] }) {
  const vertex = add(parent, "g", { class: ["vertex", ...states].join(" ") });
  if (fill) vertex.style.setProperty("--fill", fill);
  const square = states.includes("proof");
  const outline = (name, r) =>
    add(vertex, "rect", { class: name, x: -r, y: -r, width: 2 * r, height: 2 * r, rx: square ? 1.5 : r });
  if (states.includes("current")) outline("ring", 13);
  outline("shape", square ? 9.5 : 10);
  if (inside) add(vertex, "text", { class: "inside", "font-size": inside.length > 2 ? 8.5 : 11.5 }, inside);
  below.forEach((line, i) => add(vertex, "text", { class: "below", y: 16 + 8 * i, "font-size": 7.5 }, line));
  if (badge) {
    add(vertex, "circle", { class: "badge", cx: 9.5, cy: -9.5, r: 5.6 });
    add(vertex, "text", { class: "sign", x: 9.5, y: -9.5, "font-size": badge.length > 1 ? 6 : 8.5 }, badge);
  }
  return vertex;
}

function appearance(lesson, step, v) {
  const states = ["current", "kept", "deleted", "proof"].filter((state) => step[state].includes(v));
  if (step.cycle) states.push(step.cycle.pairs.some(([u]) => u === v) ? "on-cycle" : "aside");
  const classes = lesson.classes.filter((_, c) => step.classes[c]?.includes(v));
  let badge = states.includes("kept") ? "✓" : states.includes("deleted") ? "×" : classes[0]?.letter;
  if (classes.length > 1) badge += "+";
  return { states, badge, fill: classes[0]?.fill, letters: classes.map((c) => c.letter) };
}

function edgeStyle(step, u, v) {
  const both = (nodes) => nodes.includes(u) && nodes.includes(v);
  if (step.cycle) return both(step.cycle.pairs.map(([first]) => first)) ? "strong" : "faint";
  if (step.deleted.includes(u) || step.deleted.includes(v)) return "faint";
  return both(step.proof) || both(step.kept) || step.classes.some(both) ? "strong" : "plain";
}

function drawGraph(svg, lesson, step) {
  const { names, weights, points, edges } = lesson.graph;
  const letters = names.map((name) => [...name]);
  const short = letters.every((name) => name.length <= 3);
  const size = 10 / lesson.graph.radius; // of the unit square, when a vertex has radius 10
  const side = short ? 17 : 30;
  const foot = 17 + 8 * (!short + !!weights);
  svg.setAttribute("viewBox", `${-side} -17 ${size + 2 * side} ${size + 17 + foot}`);
  svg.replaceChildren();
  const place = (v) => [size * points[v][0], size * (1 - points[v][1])];
  const line = (u, v, style, width) => {
    const [[x1, y1], [x2, y2]] = [place(u), place(v)];
    add(svg, "line", { class: `edge ${style}`, x1, y1, x2, y2, "stroke-width": width });
  };
  const thin = edges.length > 400 ? 0.3 : edges.length > 100 ? 0.55 : 0.8;
  const styles = edges.map(([u, v]) => edgeStyle(step, u, v));
  for (const style of ["faint", "plain", "strong"]) {
    const width = style === "strong" ? 2 * thin : thin;
    edges.forEach(([u, v], e) => styles[e] === style && line(u, v, style, width));
  }
  for (const [u, v] of step.cycle?.pairs ?? []) line(u, v, step.cycle.missing ? "cycle missing" : "cycle", 2.4);

  names.forEach((name, v) => {
    const look = appearance(lesson, step, v);
    const below = short ? [] : [letters[v].length > 13 ? letters[v].slice(0, 12).join("") + "…" : name];
    if (weights) below.push(`w ${weights[v]}`);
    const vertex = addVertex(svg, { ...look, inside: short ? name : "", below });
    vertex.setAttribute("transform", `translate(${place(v)})`);
    add(vertex, "title", {}, [name, ...look.states, ...look.letters].join(", "));
  });
}

function drawLegend(legend, lesson, step) {
  legend.replaceChildren();
  const entry = (look, words) => {
    const item = legend.appendChild(document.createElement("span"));
    addVertex(add(item, "svg", { viewBox: "-16 -16 32 32", "aria-hidden": true }), look);
    item.append(words);
  };
  if (step.current.length) entry({ states: ["current"] }, "this step");
  if (step.kept.length) entry({ states: ["kept"], badge: "✓" }, "kept");
  if (step.deleted.length) entry({ states: ["deleted"], badge: "×" }, "deleted");
  if (step.proof.length) entry({ states: ["proof"] }, step.proofName);
  if (step.classes.length) {
    const [first, last] = [lesson.classes[0], lesson.classes[step.classes.length - 1]];
    const range = first === last ? ` ${first.letter}` : `s ${first.letter} to ${last.letter}`;
    const members = step.classes.flat();
    const shared = new Set(members).size < members.length ? " (+ is in several)" : "";
    entry({ fill: first.fill, badge: first.letter }, step.className + range + shared);
  }
  if (step.cycle) {
    entry({ states: ["on-cycle"] }, step.cycle.name + (step.cycle.missing ? "; dashes join non-neighbours" : ""));
  }
}
