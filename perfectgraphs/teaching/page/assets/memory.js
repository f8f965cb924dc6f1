// What a student has done outlives a reload, for as long as the tab is open.

// Lessons share the storage, and a file may be written anew, so each is known by a hash of its data.
function storageKey() {
  let hash = 0;
  for (const character of byId("lesson").textContent) hash = (31 * hash + character.codePointAt(0)) | 0;
  return `perfectgraphs ${hash}`;
}

function keepAcrossReloads() {
  const [key, points] = [storageKey(), lesson.graph?.points ?? []];
  // Storage can be full or refused, as in a notebook's frame. The lesson then starts afresh.
  try {
    const kept = JSON.parse(sessionStorage.getItem(key));
    if (kept) {
      byId("predict").setAttribute("aria-pressed", kept.predicting);
      for (const [i, choice] of kept.answers) answers.set(i, choice);
      Object.assign(points, kept.points);
      Object.assign(view, kept.view);
    }
  } catch {}
  // A phone may drop a tab that is out of sight, with no further warning.
  document.addEventListener("visibilitychange", () => {
    try {
      sessionStorage.setItem(key, JSON.stringify({ predicting: predicting(), answers: [...answers], points, view }));
    } catch {}
  });
}
