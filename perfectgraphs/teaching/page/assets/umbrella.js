// The orthonormal representation, as a model that can be turned. The handle hangs down from the hub.

const view = { turn: 0.05, tilt: 0.3 };
const RIB = 100;

// The screen's x and y, and the depth towards the viewer, of a vector given with its handle part first.
function project([along, a, b]) {
  const [x, z] = [a * Math.cos(view.turn) + b * Math.sin(view.turn), b * Math.cos(view.turn) - a * Math.sin(view.turn)];
  const [cos, sin] = [Math.cos(view.tilt), Math.sin(view.tilt)];
  return [RIB * x, RIB * (along * cos + z * sin), z * cos - along * sin];
}

function drawUmbrella(svg, { ribs, complement }) {
  const { names, edges } = lesson.graph;
  const tips = ribs.map(project);
  const joined = new Set(edges.map(String));
  const pairs = ribs.flatMap((_, v) => ribs.slice(0, v).map((_, u) => [u, v]));
  // Cloth hangs between the ribs that need not be at right angles, where there are few enough to see through.
  const cloth = pairs.filter((pair) => joined.has(String(pair)) !== complement);
  const middle = project([0.5, 0, 0]);
  // The frame holds the model however it is turned.
  const reach = 10 + RIB * Math.max(0.62, ...ribs.map(([along, a, b]) => Math.hypot(along - 0.5, a, b)));
  svg.setAttribute("viewBox", `${middle[0] - 1.25 * reach} ${middle[1] - reach} ${2.5 * reach} ${2 * reach}`);
  svg.replaceChildren();
  const xy = (point) => `${point[0].toFixed(1)},${point[1].toFixed(1)}`;
  for (const [u, v] of cloth.length <= 40 ? cloth : []) {
    add(svg, "polygon", { class: "cloth", points: `0,0 ${xy(tips[u])} ${xy(tips[v])}` });
  }
  const end = project([1, 0, 0]);
  const drawHandle = () => {
    add(svg, "path", { class: "handle", d: `M0,0L${xy(end)}` });
    add(svg, "text", { class: "handle-name", x: 1.12 * end[0], y: 1.12 * end[1] }, "handle");
  };
  const radius = ribs.length > 30 ? 4 : ribs.length > 12 ? 6 : 8.5;
  const drawRib = (v) => {
    const [[x, y], name] = [tips[v], [...names[v]]];
    const rib = add(svg, "g", { class: "rib" });
    add(rib, "path", { d: `M0,0L${xy(tips[v])}` });
    add(rib, "circle", { cx: x, cy: y, r: name.length > 2 ? 2.5 : radius });
    const shown = name.length > 13 ? name.slice(0, 12).join("") + "…" : names[v];
    const outside = name.length > 2 ? { class: "outside", y: y + radius + 1 } : { y };
    add(rib, "text", { x, "font-size": 1.25 * radius, ...outside }, shown);
  };
  const layers = [[end[2], drawHandle], ...tips.map((tip, v) => [tip[2], () => drawRib(v)])];
  for (const [, draw] of layers.sort((a, b) => a[0] - b[0])) draw();
}

function letUmbrellaTurn(svg, redraw) {
  const turn = (across, down) => {
    view.turn += across;
    view.tilt = clamp(view.tilt + down, -Math.PI / 2, Math.PI / 2);
    redraw();
  };
  onDrag(svg, () => true, (dx, dy) => turn(dx / 80, dy / 80));
  svg.onkeydown = (event) => {
    if (!ARROWS[event.key]) return;
    event.preventDefault();
    turn(...ARROWS[event.key].map((sign) => 0.15 * sign));
  };
}
