"""The OpenAPI description: complete, true to the service, and readable with no internet."""

import os
import re
from urllib.parse import quote

import jsonschema
import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks
from support.machine import chromium

from zetaflow.api.routes import GROUPS

OPERATIONS = [(operation.method, operation.path) for group in GROUPS for operation in group.operations]
EXAMPLES = int(os.environ.get("ZETAFLOW_TEST_EXAMPLES", 3))  # for each operation, valid and invalid
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]


@pytest.fixture(scope="module")
def schema(description, http):
    loaded = schemathesis.openapi.from_dict(description)
    loaded.config.update(base_url=str(http.base_url))
    return loaded


@pytest.fixture(scope="module")
def fuzzed_store(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ZETAFLOW_DB", str(tmp_path_factory.mktemp("fuzzed") / "store.db"))
        yield


def test_it_is_valid_and_complete(schema, description):
    schema.validate()
    for model in description["components"]["schemas"].values():
        jsonschema.Draft202012Validator.check_schema(model)
    operations = [operation for path in description["paths"].values() for operation in path.values()]
    assert len({operation["operationId"] for operation in operations if operation["summary"]}) == len(
        OPERATIONS
    )
    named = set(re.findall(r"#/components/schemas/([\w-]+)", str(description)))
    assert named <= set(description["components"]["schemas"])


def _examples(http, path, method, operation):
    """A request for each example of the operation's body."""
    known = {where: {} for where in ("path", "query", "header")}
    for parameter in operation["parameters"]:
        assert "example" in parameter or not parameter.get("required"), (path, parameter["name"])
        if "example" in parameter:
            known[parameter["in"]][parameter["name"]] = parameter["example"]
    url = path.format(**{key: quote(str(step)) for key, step in known["path"].items()})
    content = operation.get("requestBody", {}).get("content", {})
    bodies = {kind: media["example"] for kind, media in content.items() if "example" in media}
    if path.endswith("/report") and path.startswith(("/v1/lab", "/v1/calc")):
        known["query"]["format"] = "xlsx"  # quicker, and the other reports show that a PDF arrives
    if path == "/v1/store/restore":
        known["query"]["force"], bodies = (
            True,
            {"application/octet-stream": http.get("/v1/store/backup").content},
        )
    assert bodies or not content, path
    for kind, body in bodies.items() or [("text/plain", "")]:
        sent = {"json" if isinstance(body, dict) else "content": body}
        yield http.build_request(
            method, url, params=known["query"], headers=known["header"] | {"Content-Type": kind}, **sent
        )


def test_every_example_runs_and_answers_as_described(http, schema, description, own_store):
    sheet = http.get("/v1/lab/losses/example").content
    http.post("/v1/lab/losses?rig=hl210&save=example-run", content=sheet).raise_for_status()
    for method, path in OPERATIONS:
        for request in _examples(http, path, method, description["paths"][path][method.lower()]):
            answer = http.send(request)
            assert answer.is_success, (method, path, answer.text[:500])
            case = schema[path][method].Case(path_parameters=dict.fromkeys(re.findall(r"{(\w+)}", path), 1))
            case.validate_response(answer, checks=CHECKS)


@pytest.mark.parametrize("mode", schemathesis.GenerationMode, ids=lambda mode: mode.value)
@pytest.mark.parametrize(("method", "path"), OPERATIONS)
def test_generated_requests_get_no_5xx_and_a_described_answer(schema, method, path, mode, fuzzed_store):
    @settings(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
    @given(schema[path][method].as_strategy(generation_mode=mode))
    def ask(case):
        case.call_and_validate(checks=CHECKS, timeout=120)  # a fresh process first loads its libraries

    ask()


def test_a_wrong_path_or_method_is_a_problem_document(http):
    wrong_path, wrong_method = http.get("/v2/solve"), http.patch("/v1/projects/a")
    assert (wrong_path.json()["status"], wrong_method.json()["status"]) == (404, 405)
    assert set(wrong_method.headers["Allow"].split(", ")) == {"GET", "HEAD", "PUT", "DELETE"}


@pytest.mark.browser
def test_the_docs_page_solves_with_no_internet(http):
    from playwright.sync_api import expect, sync_playwright

    home, fetched, complaints = str(http.base_url), [], []

    def only_home(route):
        fetched.append(route.request.url)
        return route.continue_() if route.request.url.startswith(home) else route.abort()

    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium()).new_page()
        page.set_default_timeout(120_000)
        page.route("**/*", only_home)
        page.on("console", lambda message: message.type == "error" and complaints.append(message.text))
        page.goto(home)
        solve = page.locator("#operations-Installations-solve")
        solve.locator(".opblock-summary-control").click()
        solve.get_by_role("button", name="Execute").click()
        expect(solve.locator(".live-responses-table")).to_contain_text("kwh_per_year", timeout=120_000)
    assert [url for url in fetched if not url.startswith(home)] == complaints == []
