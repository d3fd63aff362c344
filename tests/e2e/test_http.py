"""What only HTTP has. test_api.py and test_access.py run over it too."""

import http.client
import json
import shutil
import socket
import ssl
import subprocess

import pytest
from connect import frame
from harness import EXAMPLE, ROOT, Cli, clean_environment, eventually, matchprobed
from test_access import FOR_GUESTS, METHODS, make_certificate

pytestmark = pytest.mark.usefixtures("over_http")
SERVICE = "/matchprobe.v1.MatchprobeService/"
JSON = {"Content-Type": "application/json"}


def send(server, path, body="{}", headers=JSON, verb="POST", trust=None):
    """Returns the response, with its body as `text`."""
    connection = (http.client.HTTPSConnection(server.http, context=trust) if trust
                  else http.client.HTTPConnection(server.http))
    connection.request(verb, path if path.startswith("/") else SERVICE + path, body, headers)
    response = connection.getresponse()
    response.text = response.read().decode(errors="replace")
    connection.close()
    return response


def pool_ids(server, **options):
    return [pool["id"] for pool in json.loads(send(server, "ListPools", **options).text)["pools"]]


def connect(server, first_bytes=""):
    host, port = server.http.split(":")
    connection = socket.create_connection((host, port), timeout=60)
    connection.sendall(first_bytes.encode())
    return connection


def head(method, length, more="", kind="json"):
    return (f"POST {SERVICE}{method} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {length}\r\n"
            f"Content-Type: application/{kind}\r\n{more}\r\n")


def test_connects_own_client_makes_every_kind_of_call(server):
    """It also has the OpenAPI description validated."""
    subprocess.run(["node", ROOT / "tests/e2e/connect_client.mjs", server.url,
                    ROOT / "client/python/matchprobe/api.binpb"],
                   env=clean_environment(), check=True, timeout=120)


def test_the_description_has_every_call_with_its_comments(server):
    described = json.loads(send(server, "/openapi.json", None, verb="GET").text)
    assert set(described["paths"]) == {
        SERVICE + name for name in [*FOR_GUESTS, *(method.name for method in METHODS)]}
    schemas = described["components"]["schemas"]
    assert schemas["Settings"]["properties"]["maxRounds"] == {
        "type": "integer", "format": "int32",
        "description": "The most rounds in all. Unset means no limit."}
    assert all(field["description"] for schema in schemas.values()
               for field in schema.get("properties", {}).values())


def test_the_curl_example_plays_an_evening(server, cli):
    printed = subprocess.run([ROOT / "examples/curl/evening.sh", server.url], check=True, text=True,
                             env=clean_environment(), stdout=subprocess.PIPE).stdout
    pool = cli("pool", "show", "spring")
    assert pool["round_count"] == 3 and printed.endswith(f"{pool['match_count']} matches\n")


@pytest.mark.parametrize("body, field, words", [
    ('{"poolid": "p"}', None, 'CreatePoolRequest has no field "poolid"'),
    ('{"contents": {"pairing": {"pairs": [{}, {"prob": 1}]}}}', "contents.pairing.pairs[1]",
     'no field "prob"'),
    ('{"poolId": "p", "pool_id": "q"}', "pool_id", "given twice"),
    ('{"poolId": 7}', "pool_id", "must be text"),
    ('{"poolId": ["p", "q"]}', "pool_id", "must be text"),
    ('{"contents": {"pairing": {"pairs": {}}}}', "contents.pairing.pairs", "must be a list"),
    ('{"contents": {"pairing": {"pairs": [null]}}}', "contents.pairing.pairs[0]", "null"),
    ('{"settings": {"exchange": {"fallback": "groups"}}}', "settings.exchange.fallback",
     "FALLBACK_GROUPS"),
    ('{"settings": {"maxRounds": 1.5}}', "settings.max_rounds", "1.5"),
    ('{"settings": {"maxRounds": "many"}}', "settings.max_rounds", "many"),
    ('{"settings": {"maxRounds": 3000000000}}', "settings.max_rounds", "3000000000"),
    ('{"settings": {"dating": {}, "market": {}}}', "settings.market", "dating"),
    ('{"poolId": "p"} x', None, "at byte 17"),
    (b'{"poolId": "caf\xe9"}', None, "UTF-8"),
    ("", None, "not valid JSON"),
    ("[" * 100_000, None, "must be a JSON object"),
], ids=range(16))
def test_bad_json_is_named_and_changes_nothing(server, body, field, words):
    response = send(server, "CreatePool", body)
    error = json.loads(response.text)
    assert (response.status, error["code"], error["reason"], error.get("field")) == (
        400, "invalid_argument", "INVALID_VALUE", field)
    assert words in error["message"]
    assert send(server, "ListPools").text == "{}"


def test_a_file_must_be_in_base64(server):
    error = json.loads(send(server, "ParseFiles", '{"files": [{"content": "a,b"}]}').text)
    assert error["message"] == "files[0].content: this must be in base64"


def test_json_may_have_either_spelling_nulls_and_a_byte_order_mark(server):
    send(server, "CreatePool", '\ufeff{"pool_id": "é", "settings": {"seed": "9", "alpha": null}}'
         .encode(), {"Content-Type": "Application/JSON; charset=utf-8"})
    assert pool_ids(server) == ["é"]


@pytest.mark.parametrize("path, verb, headers, status", [
    ("Nothing", "POST", JSON, 404),
    ("ListPools", "GET", JSON, 405),
    ("ListPools", "POST", {"Content-Type": "application/connect+json"}, 415),
    ("WatchPool", "POST", JSON, 415),
    ("ListPools", "POST", {**JSON, "Content-Encoding": "br"}, 501),
    ("ListPools", "POST", {**JSON, "Connect-Timeout-Ms": "soon"}, 400),
    ("ListPools", "POST", {**JSON, "X-Padding": "x" * 20_000}, 431),
])
def test_a_request_outside_the_protocol_gets_its_status(server, path, verb, headers, status):
    assert send(server, path, headers=headers, verb=verb).status == status


@pytest.mark.parametrize("headers, status", [
    ({}, 415),
    ({"Content-Type": "text/plain"}, 415),
    ({"Content-Type": "text/plain; application/json"}, 415),
    ({"Content-Type": "application/x-www-form-urlencoded"}, 415),
    ({"Content-Type": "multipart/form-data; boundary=x"}, 415),
    ({**JSON, "Origin": "https://other.example"}, 403),
    ({**JSON, "Origin": "http://127.0.0.1:1"}, 403),
    ({**JSON, "Origin": "null"}, 403),
    ({**JSON, "Host": "other.example", "Origin": "http://other.example"}, 403),
    ({**JSON, "Host": "127.0.0.1.other.example:8080"}, 403),
])
def test_another_sites_page_can_neither_read_nor_write(server, headers, status):
    for verb in "OPTIONS", "POST":
        response = send(server, "CreatePool", '{"poolId": "p"}', headers, verb)
        assert response.getheader("Access-Control-Allow-Origin") is None
    assert response.status == status and send(server, "ListPools").text == "{}"


def test_flags_allow_other_origins_and_names(launch):
    server = launch("--http-origins=https://app.example", "--http-hosts=match.example")
    for verb, status in ("OPTIONS", 204), ("POST", 200):
        response = send(server, "ListPools", None if verb == "OPTIONS" else "{}", verb=verb,
                        headers={**JSON, "Origin": "https://app.example"})
        assert (response.status, response.getheader("Access-Control-Allow-Origin")) == (
            status, "https://app.example")
    own = {"Host": "match.example:8080", "Origin": "http://match.example:8080"}
    assert send(server, "ListPools", headers={**JSON, **own}).status == 200
    assert "wildcard" in matchprobed("--http-origins=*", status=2)


def test_tls_is_that_of_grpc_and_is_renewed_alike(launch, tmp_path):
    for name in "first", "second":
        matchprobed("init", tmp_path / name)
    make_certificate(tmp_path, "authority")
    lab = make_certificate(tmp_path, "Zürich lab", "authority")
    make_certificate(tmp_path, "stranger")
    server = launch("--tls-cert", tmp_path / "first/server.crt", "--tls-key",
                    tmp_path / "first/server.key", "--tls-client-ca", tmp_path / "authority.crt")

    def trust(name, caller=None):
        context = ssl.create_default_context(cafile=tmp_path / name / "server.crt")
        if caller:
            context.load_cert_chain(tmp_path / f"{caller}.crt", tmp_path / f"{caller}.key")
        return context
    for stranger in None, trust("first"), trust("first", "stranger"):
        with pytest.raises((OSError, http.client.HTTPException)):
            send(server, "ListPools", trust=stranger)
    send(server, "CreatePool", '{"poolId": "p"}', trust=trust("first", "Zürich lab"))
    cli = Cli(server.address, tmp_path, MATCHPROBE_CA="first/server.crt")
    assert cli("pool", "history", "p", *lab)["events"][0]["actor"]["certificate"] == "Zürich lab"
    shutil.copytree(tmp_path / "second", tmp_path / "first", dirs_exist_ok=True)
    assert pool_ids(server, trust=trust("second", "Zürich lab")) == ["p"]


def test_behind_a_proxy_it_speaks_plain_http_and_needs_tokens(launch, tmp_path):
    assert "needs --tokens" in matchprobed(
        "--listen=127.0.0.1:0", "--http=127.0.0.1:0", "--http-behind-proxy", "--data",
        tmp_path / "data", status=2)
    server = launch("--http-behind-proxy", "--credentials", tmp_path / "made")
    headers = {**JSON, "Host": "match.example", "Origin": "https://match.example"}
    assert send(server, "ListPools", headers=headers).status == 401
    token = (tmp_path / "made/first.token").read_text().strip()
    assert send(server, "ListPools", headers={**headers, "Authorization": f"Bearer {token}"}
                ).status == 200


def test_callers_who_stall_are_dropped_and_keep_nobody_out(launch):
    server = launch("--http-timeout=1", "--max-calls=1", "--max-streams=1", "--max-uploads=1")
    idle = [connect(server, "POST /" * (i % 2)) for i in range(20)]
    assert send(server, "ListPools").status == 200
    slow = connect(server, head("CreatePool", 100) + '{"poolId": "p"}')
    assert all(connection.recv(1) == b"" for connection in [*idle, slow])
    eventually(lambda: send(server, "ListPools").text == "{}")


def test_a_request_that_is_too_long_is_refused_before_it_is_sent(server):
    connection = connect(server, head("CreatePool", 1 << 40, "Expect: 100-continue\r\n"))
    assert connection.recv(4096).startswith(b"HTTP/1.1 429")
    assert send(server, "CreatePool", iter([b" " * (1 << 20)] * 65)).status == 429


def test_one_connection_carries_many_requests(server):
    connection = connect(server, head("ListPools", 2, "Expect: 100-continue\r\n"))
    assert connection.recv(4096) == b"HTTP/1.1 100 Continue\r\n\r\n"
    connection.sendall(("{}" + head("GetPool", 2) + "{}" +
                        head("ListPools", 2, "Connection: close\r\n") + "{}").encode())
    responses = connection.makefile().read().split("HTTP/1.1 ")[1:]
    assert [response[:3] for response in responses] == ["200", "400", "200"]


def test_a_deadline_or_a_caller_who_leaves_ends_a_call(launch, tmp_path):
    server = launch("--log-level=debug")
    Cli(server.address, tmp_path)("pool", "create", "p", EXAMPLE / "pairs.csv")
    endless = '{"name": "pools/p", "trials": 1000000}'
    with connect(server, head("Simulate", len(endless)) + endless):
        send(server, "ListPools")
    server.wait_for_log("Simulate CALL_CANCELLED")
    reply = json.loads(send(server, "Simulate", endless, {**JSON, "Connect-Timeout-Ms": 2000}).text)
    assert reply.get("reason") == "OUT_OF_TIME" or reply["simulation"]["cutShort"]
    watch = send(server, "WatchPool", frame(b'{"name": "pools/p", "afterRevision": 1}'),
                 {"Content-Type": "application/connect+json", "Connect-Timeout-Ms": 50})
    assert '"code":"deadline_exceeded"' in watch.text


def test_a_server_that_stops_says_so_to_its_watchers_and_health_checks(launch, tmp_path):
    server = launch("--drain-seconds=600")
    send(server, "CreatePool", '{"poolId": "p"}')
    request = frame(b'{"name": "pools/p"}').decode()
    watch = connect(server, head("WatchPool", len(request), kind="connect+json") + request)
    assert watch.recv(12) == b"HTTP/1.1 200"
    assert send(server, "/health", None, verb="GET").status == 200
    server.process.terminate()
    eventually(lambda: send(server, "/health", None, verb="GET").status == 503)
    server.process.terminate()
    assert b"SHUTTING_DOWN" in watch.makefile("rb").read()
    assert server.process.wait(60) == 0
