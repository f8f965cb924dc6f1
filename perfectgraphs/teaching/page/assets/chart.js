// Theta's bounds: a bar for each moment at which they were proved, and nothing in between.

// The scale fits the whole call, so that it stays still from step to step. Wild first bounds are clipped.
function chartScale(checks, target) {
  const lastUpper = checks.at(-1).upper;
  const values = checks.flatMap(({ lower, upper }) => [lower, upper ?? lower]).concat(target ?? []);
  let low = Math.min(...values);
  let high = Math.min(Math.max(...values), Math.max(3 * (lastUpper ?? Infinity), target ?? 0));
  const margin = checks.length > 1 ? 0.08 * (high - low) : 0.25 * high;
  const room = Math.max(margin, 1e-9 * high) || 1;
  [low, high] = [Math.max(low - room, 0), high + room];
  const rough = (high - low) / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const tick = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const ticks = [0, 1, 2, 3, 4].map((i) => Number(((Math.ceil(low / tick) + i) * tick).toPrecision(12)));
  return { low, high, ticks: ticks.filter((value) => value <= high) };
}

function drawChart(svg, chart, { width, height }, em) {
  const checks = lesson.calls[chart.call];
  const { low, high, ticks } = chartScale(checks, chart.target);
  svg.replaceChildren();
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  svg.setAttribute("font-size", em);
  const left = em * (1 + 0.6 * Math.max(1, ...ticks.map((value) => String(value).length)));
  const [right, top, bottom] = [width - 0.3 * em, 1.9 * em, height - 1.6 * em];
  const [first, last] = [checks[0].at, checks.at(-1).at];
  const x = (at) => left + em + (right - left - 2 * em) * (last > first ? (at - first) / (last - first) : 0.5);
  const y = (value) => bottom - ((bottom - top) * (Math.min(value ?? high, high) - low)) / (high - low);
  const arrow = (name, x, y, sign) =>
    add(svg, "path", { class: name, d: `M${x},${y}l${0.3 * em},${sign * 0.5 * em}h${-0.6 * em}z` });

  for (const value of ticks) {
    add(svg, "path", { class: "grid", d: `M${left},${y(value)}H${right}` });
    add(svg, "text", { class: "right", x: left - 0.4 * em, y: y(value) }, value);
  }
  add(svg, "path", { class: "axis", d: `M${left},${top}V${bottom}H${right}` });
  const under = (name, x, text) => add(svg, "text", { class: name, x, y: bottom + em }, text);
  if (last > first) under("middle", x(first), first);
  if (last > first) under("right", right - 0.7 * em, `iteration ${last}`);
  else under("middle", x(last), last ? `proved at iteration ${last}` : "proved with no iteration");
  if (chart.target !== null) add(svg, "path", { class: "target", d: `M${left},${y(chart.target)}H${right}` });

  for (const { at, lower, upper, rerun } of checks.slice(0, chart.shown)) {
    const hollow = rerun ? " rerun" : "";
    add(svg, "path", { class: `check${hollow}`, "data-iteration": at, d: `M${x(at)},${y(lower)}V${y(upper)}` });
    arrow(`lower${hollow}`, x(at), y(lower), 1);
    if (upper !== null && upper <= high) arrow(`upper${hollow}`, x(at), y(upper), -1);
  }
  const keys = ["upper", "lower", ...(chart.target === null ? [] : ["target"])];
  if (checks.some((check) => check.rerun)) keys.push("rerun");
  keys.forEach((name, i) => {
    const start = left + 4.4 * em * i;
    if (name === "target") add(svg, "path", { class: name, d: `M${start - 0.4 * em},${0.7 * em}h${0.9 * em}` });
    else if (name === "upper") arrow(name, start, 0.95 * em, -1);
    else arrow(name === "rerun" ? "lower rerun" : name, start, 0.45 * em, 1);
    add(svg, "text", { x: start + 0.6 * em, y: 0.7 * em }, name);
  });
}
