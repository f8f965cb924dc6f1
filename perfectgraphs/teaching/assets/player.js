// Stepping through the lesson, by mouse and keyboard.

const byId = (id) => document.getElementById(id);
const lesson = JSON.parse(byId("lesson").textContent);
const sentences = [...byId("transcript").children];
const lastStep = lesson.steps.length - 1;
let position = 0;
let timer = null;

function show(wanted) {
  sentences[position].removeAttribute("aria-current");
  position = Math.max(0, Math.min(lastStep, wanted));
  sentences[position].setAttribute("aria-current", "step");
  const step = lesson.steps[position];
  byId("heading").textContent = step.heading;
  byId("sentence").textContent = sentences[position].textContent;
  byId("slider").value = position + 1;
  byId("position").textContent = `${position + 1} of ${lastStep + 1}`;
  byId("back").setAttribute("aria-disabled", position === 0);
  byId("forward").setAttribute("aria-disabled", position === lastStep);
  document.querySelectorAll("#sandwich b").forEach((box, i) => (box.textContent = step.sandwich[i]));
  if (lesson.graph) {
    drawGraph(byId("graph"), lesson, step);
    drawLegend(byId("legend"), lesson, step);
  }
  byId("bounds").hidden = !step.chart;
  byId("matrix").hidden = !step.matrix;
  if (step.matrix) drawMatrix(byId("matrix"), lesson, step.matrix);
  if (step.chart) drawChart(byId("bounds"), lesson, step.chart);
}

function pause() {
  clearTimeout(timer);
  timer = null;
  byId("play").textContent = "Play";
}

function playFrom(start) {
  show(start);
  if (position === lastStep) return pause();
  byId("play").textContent = "Pause";
  // A heading that repeats needs less reading than a new one.
  const repeated = position > 0 && lesson.steps[position - 1].heading === lesson.steps[position].heading;
  timer = setTimeout(() => playFrom(position + 1), repeated ? 2000 : 4000);
}

function togglePlay() {
  if (timer === null) playFrom(position === lastStep ? 0 : position + 1);
  else pause();
}

function goTo(wanted) {
  pause();
  show(wanted);
}

const back = () => goTo(position - 1);
const forward = () => goTo(position + 1);
// Presenters' clickers send Page Up and Page Down.
const keys = {
  ArrowLeft: back,
  PageUp: back,
  ArrowRight: forward,
  PageDown: forward,
  Home: () => goTo(0),
  End: () => goTo(lastStep),
  " ": togglePlay,
};

addEventListener("keydown", (event) => {
  const pressesAControl = event.key === " " && event.target.matches("button, summary");
  if (!keys[event.key] || pressesAControl || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  keys[event.key]();
});
addEventListener("resize", () => show(position));
byId("back").onclick = back;
byId("forward").onclick = forward;
byId("play").onclick = togglePlay;
byId("slider").max = lastStep + 1;
byId("slider").oninput = (event) => goTo(event.target.value - 1);
sentences.forEach((item, i) => (item.onclick = () => goTo(i)));
byId("graph").toggleAttribute("hidden", !lesson.graph);
show(0);
