// Predict mode: a step that has a question stays hidden until the student has answered it, or passed.

const answers = new Map(); // by step
let passed = null; // the step that is shown without a guess; it asks again once it has been left
const predicting = () => byId("predict").getAttribute("aria-pressed") === "true";
const isAsking = (i) => predicting() && !!lesson.steps[i].question && !answers.has(i) && i !== passed;

function drawChoices(i, choose) {
  byId("choices").replaceChildren();
  for (const choice of isAsking(i) ? lesson.steps[i].question.choices : []) {
    add(byId("choices"), "button", { type: "button" }, choice).onclick = () => choose(choice);
  }
}

function drawFeedback(i) {
  const [feedback, choice] = [byId("feedback"), predicting() ? answers.get(i) : null];
  feedback.hidden = !choice;
  if (!choice) return;
  const { answer } = lesson.steps[i].question;
  const right = [...answers].filter(([j, choice]) => choice === lesson.steps[j].question.answer);
  feedback.className = choice === answer ? "right" : "wrong";
  const verdict = choice === answer ? `✓ Right: “${answer}”.` : `✗ You said “${choice}”, but it is “${answer}”.`;
  feedback.textContent = `${verdict} ${right.length} of ${answers.size} so far.`;
}

// The list of all the steps must not give away what is still to be asked.
function hideSpoilers(position) {
  const next = lesson.steps.findIndex((_, i) => i >= position && isAsking(i));
  sentences.forEach((item, i) => (item.hidden = next >= 0 && i >= next));
}
