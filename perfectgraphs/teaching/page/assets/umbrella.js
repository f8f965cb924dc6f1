// The orthonormal representation, as a model that can be turned. The handle hangs down from the hub.

const view = { turn: 0.05, tilt: 0.3 };
const RIB = 100;

// The screen's x and y, and the depth towards the viewer, of a vector given with its handle part first.
function project([along, a, b]) {
  const [x, z] = [a * Math.cos(view.turn) + b * Math.sin(view.turn), b * Math.cos(view.turn) - a * Math.sin(view.turn)];
  const [cos, sin] = [Math.cos(view.tilt), Math.sin(view.tilt)];
  return [RIB * x, RIB * (along * cos + z * sin), z * cos - along * sin];
}

// The nearest place to a tip for a disc that stays in the frame and clears the discs already placed.
function freePlace([x, y], radius, placed, inFrame) {
  for (let k = 0; k < 4000; k++) {
    const away = 0.4 * radius * Math.sqrt(k); // a sunflower's spiral, which covers the plane evenly
    const [a, b] = [x + away * Math.cos(2.4 * k), y + away * Math.sin(2.4 * k)];
    if (inFrame(a, b, radius) && placed.every(([c, d, r]) => Math.hypot(a - c, b - d) > radius + r)) return [a, b];
  }
  return [x, y];
}

function drawUmbrella(svg, { ribs, complement }) {
  const { names, tags, edges } = lesson.graph;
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
  const drawHandle = () => add(svg, "path", { class: "handle", d: `M0,0L${xy(end)}` });
  const drawRib = (v) => add(add(svg, "g", { class: "rib" }), "path", { d: `M0,0L${xy(tips[v])}` });
  const layers = [[end[2], drawHandle], ...tips.map((tip, v) => [tip[2], () => drawRib(v)])];
  for (const [, draw] of layers.sort((a, b) => a[0] - b[0])) draw();
  // Ribs often coincide, so a tag may stand aside, with a dotted line to its tip.
  const [leaders, discs] = [add(svg, "g"), add(svg, "g")];
  add(svg, "text", { class: "handle-name", x: 1.12 * end[0], y: 1.12 * end[1] }, "handle");
  const placed = [-12, 0, 12].map((dx) => [1.12 * end[0] + dx, 1.12 * end[1], 8]);
  const inFrame = (x, y, r) => Math.abs(x - middle[0]) < 1.25 * reach - r && Math.abs(y - middle[1]) < reach - r;
  const size = ribs.length > 30 ? 8 : ribs.length > 12 ? 9 : 10.625;
  tips.forEach((tip, v) => {
    const radius = size * (/^(.|\d\d)$/u.test(tags[v]) ? 0.8 : 1.15);
    const [x, y] = freePlace(tip, radius + 0.5, placed, inFrame);
    placed.push([x, y, radius + 0.5]);
    if (x !== tip[0] || y !== tip[1]) {
      add(leaders, "path", { class: "leader", d: `M${xy(tip)}L${xy([x, y])}` });
      add(leaders, "circle", { class: "tip", cx: tip[0], cy: tip[1], r: 1.6 });
    }
    const disc = add(discs, "g", { class: "disc" });
    add(disc, "title", {}, names[v]);
    add(disc, "circle", { cx: x, cy: y, r: radius });
    add(disc, "text", { x, y, "font-size": size }, tags[v]);
  });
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
