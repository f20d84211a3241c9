import asyncio
import base64
import json
import threading
import tomllib
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from fastapi.testclient import TestClient
from pytest import approx
from support import OFFICE_SLAB

from platebend._files.case_reader import case_from_mapping
from platebend._web import limits, views
from platebend._web.app import create_app

CASE = tomllib.loads(OFFICE_SLAB) | {"points": [[2.5, 5]]}


@pytest.fixture
def client():
    with TestClient(create_app(), base_url="http://127.0.0.1:8000") as opened:
        yield opened


def test_solve_answers_like_the_command(client, cli, case_file):
    answer = client.post("/api/solve", json=CASE).json()
    assert answer == json.loads(cli("solve", case_file(), "--at", 2.5, 5, "--json").stdout)
    assert answer["points"][0]["w"] == approx(10.533810e-3)


def test_openapi_and_page(client):
    assert {"/api/solve", "/api/view", "/api/report"} <= client.get("/openapi.json").json()[
        "paths"
    ].keys()
    assert "default-src 'self'" in client.get("/").headers["content-security-policy"]
    assert client.get("/docs").status_code == client.get("/..%2fapp.py").status_code == 404


def test_foreign_hosts_and_origins_are_refused(client):
    assert client.get("/", headers={"Host": "localhost:8000"}).status_code == 200
    for host in ("other.example", "127.0.0.1.other.example", ""):
        assert client.get("/", headers={"Host": host}).status_code == 400
    assert (
        client.post("/api/solve", json=CASE, headers={"Origin": "http://other.example"}).status_code
        == 403
    )


@pytest.mark.parametrize(
    ("change", "key", "message"),
    [
        ({"loads": CASE["loads"] * 101}, "loads", "limit of 100"),
        ({"solver": {"terms": 5000}}, "solver.terms", "limit of 1000"),
        ({"solver": {"method": "fdm", "divisions": [4, 300]}}, "solver.divisions", "limit of 128"),
        ({"solver": {"tol": 1e-15}}, "solver.tol", "at least"),
        ({"output": {"spacing": 0.005}}, "output.spacing", "limit of 260000"),
        ({"loads": [{"kind": "pressure", "f": "x"}]}, "loads[1].kind", "unknown kind"),
        ({"plate": CASE["plate"] | {"edges": "FFFF"}}, "plate.edges", "mechanism"),
        ({"plate": CASE["plate"] | {"a": float("nan")}}, "plate.a", "finite"),
        ({"plate": CASE["plate"] | {"a": "\ud800"}}, "plate.a", "cannot be read"),
        ({"title": "\ud800"}, "title", "must be text"),
        ({"file": "case.toml"}, "", "unknown key"),
    ],
)
def test_refusals_name_their_cause(client, change, key, message):
    response = client.post(
        "/api/solve",
        content=json.dumps(CASE | change),
        headers={"Content-Type": "application/json"},
    )
    assert (
        response.status_code == 422
        and response.json()["key"] == key
        and message in response.json()["error"]
    )


def test_bad_bodies(client):
    headers = {"Content-Type": "application/json"}
    for body, status in (
        (b"{", 422),
        (b"[]", 422),
        (b"", 422),
        (b" " * 300_000, 413),
        (iter([b" " * 200_000] * 2), 413),
    ):
        assert client.post("/api/solve", content=body, headers=headers).status_code == status
    assert (
        400 <= client.post("/api/solve", content=b"[" * 100_000, headers=headers).status_code < 500
    )


def test_users_text_stays_out_of_headers(client):
    title = 'a"\r\nX-Injected: 1'
    response = client.post("/api/save", json=CASE | {"title": title})
    assert response.headers["content-disposition"] == 'attachment; filename="case.toml"'
    opened = client.post(
        "/api/open",
        content=response.text.encode("utf-16"),
        headers={"Content-Type": "application/octet-stream"},
    )
    assert opened.json()["title"] == title and "solver" not in opened.json()


def test_a_slow_request_does_not_block_the_others(client, monkeypatch):
    started, released = threading.Event(), threading.Event()

    def slow(*_):
        started.set()
        return {"released": released.wait(30)}

    monkeypatch.setattr(views, "classical", slow)
    with ThreadPoolExecutor(1) as pool:
        waiting = pool.submit(client.post, "/api/tables", json=CASE)
        assert started.wait(30) and client.post("/api/solve", json=CASE).status_code == 200
        released.set()
        assert waiting.result().json() == {"released": True}


def test_openapi_describes_a_case():
    described = create_app().openapi()
    body = described["paths"]["/api/solve"]["post"]["requestBody"]["content"]["application/json"]
    models = described["components"]["schemas"]
    assert body["schema"]["required"] == ["plate"]
    kinds = body["schema"]["properties"]["loads"]["items"]["discriminator"]["mapping"]
    assert kinds["patch"].endswith("/Patch") and len(kinds) == 10
    assert models["Patch"]["required"] == ["kind", "q", "x", "y"]
    assert models["Patch"]["properties"]["x"]["minItems"] == 2
    assert "in N/m," in models["Line"]["properties"]["p"]["description"]


def test_a_wrong_method_and_a_body_that_is_not_utf8():
    client = TestClient(create_app(), base_url="http://127.0.0.1")
    wrong = client.get("/api/solve")
    assert (wrong.status_code, wrong.headers["allow"]) == (405, "POST")
    assert client.get("/api/nothing").status_code == 404
    body = '{"title": "São"}'.encode("cp1252")
    refused = client.post("/api/solve", content=body, headers={"Content-Type": "application/json"})
    assert refused.status_code == 422 and "UTF-8" in refused.json()["error"]
    assert refused.json().keys() == wrong.json().keys() == {"error", "key"}


FLOOR = {
    "plate": {"a": 12, "b": 12, "h": 0.2, "E": 3e10, "nu": 0.2, "edges": "FFFF"},
    "supports": [{"kind": "column", "x": x, "y": y} for x in (0, 6, 12) for y in (0, 6, 12)],
    "loads": [{"kind": "uniform", "q": 5e3}],
}


@pytest.mark.parametrize(
    ("key", "entry", "count"),
    [
        ("supports", {"kind": "column", "x": 1, "y": 1}, 61),
        ("openings", {"x": [1, 2], "y": [1, 2]}, 11),
        ("zones", {"h": 0.3, "x": [1, 2], "y": [1, 2]}, 31),
        ("combinations", {"name": "a"}, 41),
    ],
)
def test_too_many_parts_are_refused_before_they_are_read(client, key, entry, count):
    answer = client.post("/api/sketch", json=FLOOR | {key: [entry] * count}).json()
    assert answer["key"] == key and f"limit of {count - 1}" in answer["error"]


def test_work_ends_when_its_time_is_up(client, monkeypatch):
    monkeypatch.setattr(limits, "MAX_SECONDS", 0)
    refused = client.post("/api/view", json=FLOOR)
    assert refused.status_code == 422 and "longer than the server's limit" in refused.text


def test_work_ends_when_its_client_has_gone(monkeypatch):
    finished, sent = [], []
    view = views.view
    monkeypatch.setattr(views, "view", lambda *given: finished.append(view(*given)))
    messages = [{"type": "http.request", "body": json.dumps(FLOOR).encode()}]

    async def receive():
        return messages.pop() if messages else {"type": "http.disconnect"}

    async def send(message):
        sent.append(message)

    headers = [(b"host", b"localhost"), (b"content-type", b"application/json")]
    scope = {"type": "http", "method": "POST", "path": "/api/view", "headers": headers}
    with ThreadPoolExecutor(1) as pool:  # a browser's tests may have left a loop in this thread
        pool.submit(
            asyncio.run, create_app()(scope | {"query_string": b""}, receive, send)
        ).result()
    assert sent[0]["status"] == 499 and not finished


def test_a_sketch_is_close_to_the_floor_s_solution(client):
    answer = client.post("/api/sketch?field=Mx", json=FLOOR).json()
    sketch = np.frombuffer(base64.b64decode(answer["values"])).reshape(answer["ny"], answer["nx"])
    exact = case_from_mapping(FLOOR).solve().grid(answer["nx"], answer["ny"]).resolved()["Mx"]
    known = np.isfinite(exact)
    assert np.abs(sketch - exact)[known].max() < 0.05 * np.abs(exact[known]).max()


def test_equal_loads_keep_their_own_cases_and_bays(client):
    loads = [
        {"kind": "uniform", "q": 2e3, "case": "live", "per_bay": True},
        {"kind": "uniform", "q": 2e3},
    ]
    saved = client.post("/api/save", json=FLOOR | {"loads": loads})
    assert tomllib.loads(saved.text)["loads"] == loads
