// The picture that shows why a step is true. witness.py has drawn it, and escaped the names in it.

function drawWitness(figure, witness) {
  figure.innerHTML = witness.svg;
  const { width, height } = figure.firstChild.viewBox.baseVal;
  figure.style.setProperty("--width", width);
  figure.style.setProperty("--height", height);
}

// Two SVG documents as one, by the rule of `beside` in witness.py.
function beside(graph, witness) {
  const sizeOf = (part) => ["width", "height"].map((side) => Number(part.match(` ${side}="(\\d+)"`)[1]));
  const [[left, first], [right, second]] = [graph, witness].map(sizeOf);
  const size = `width="${left + right}" height="${Math.max(first, second)}"`;
  const moved = `<g class="beside" transform="translate(${left})">${witness}</g>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${graph}${moved}</svg>\n`;
}
