"""Everything that writes, on both databases."""

import subprocess
from concurrent.futures import ThreadPoolExecutor, wait
from urllib.parse import quote

import pytest
from support.service import ZETAFLOW, served

from zetaflow.catalogue import Component, Value
from zetaflow.network import convert, loads

ALL = "/v1/catalogue/components"
BOILER = f"{ALL}/boiler"


def kv(value):
    return {"quantity": "kv", "origin": "reference", "value": value, "source": "Made up"}


def boiler(value=2.0):
    return {"id": "boiler", "kind": "fitting", "name": "Boiler", "values": [kv(value)]}


def seen(answer):
    return {"If-Match": answer.headers["ETag"]}


def test_a_stale_edit_is_refused(http, store):
    first = http.post(ALL, json=boiler())
    assert (first.status_code, first.headers["Location"]) == (201, BOILER)
    assert http.post(ALL, json=boiler()).status_code == 409
    assert http.put(BOILER, json=boiler(3)).status_code == 428
    second = http.put(BOILER, json=boiler(3), headers=seen(first))
    assert seen(second) == seen(http.get(BOILER)) != seen(first)
    stale = [
        http.put(BOILER, json=boiler(4), headers=seen(first)),
        http.post(f"{BOILER}/values", json=kv(4), headers=seen(first)),
        http.put(f"{BOILER}/values/1", json=kv(4), headers=seen(first)),
        http.delete(f"{BOILER}/values/1", headers=seen(first)),
        http.delete(BOILER, headers=seen(first)),
    ]
    assert [answer.status_code for answer in stale] == [412] * 5
    assert [value.value for value in store.get("boiler").values] == [3]


def test_an_etag_does_not_fit_a_namesake(http, store):
    first = http.post(ALL, json=boiler())
    http.delete(BOILER, headers=seen(first)).raise_for_status()
    assert http.post(ALL, json=boiler(9)).json()["version"] == first.json()["version"]
    assert http.put(BOILER, json=boiler(3), headers=seen(first)).status_code == 412


def test_one_of_many_racing_edits_wins(http, store):
    tag = seen(http.post(ALL, json=boiler()))
    with ThreadPoolExecutor(8) as threads:
        codes = list(
            threads.map(lambda n: http.put(BOILER, json=boiler(n), headers=tag).status_code, range(3, 11))
        )
    assert sorted(codes) == [200] + [412] * 7
    assert store.get("boiler").values[0].value == 3 + codes.index(200)


def test_a_solve_sees_an_edit_at_once(http, store):
    loop = {"sections": [{"id": "a", "parts": {"boiler": 1}, "pump": {"flow_l_h": 1000}}]}
    loop["fluid"] = {"density_kg_m3": 1000, "viscosity_pa_s": 0.001}
    tag = seen(http.post(ALL, json=boiler(2)))
    before = http.post("/v1/solve", json=loop).json()
    http.put(f"{BOILER}/values/1", json=kv(4), headers=tag).raise_for_status()
    after = http.post("/v1/solve", json=loop).json()
    # (Q / Kv)² bar
    assert [r["pumps"][0]["pressure_pa"] for r in (before, after)] == pytest.approx([25_000, 6_250], rel=1e-4)


def test_built_in_data_and_ids_stay(http, store):
    anything = {"If-Match": "*"}
    assert http.delete(f"{ALL}/elbow-90", headers=anything).json()["problems"][0]["code"] == "builtin"
    http.post(ALL, json=boiler())
    assert http.put(BOILER, json=boiler() | {"id": "other"}, headers=anything).status_code == 422
    assert http.delete(f"{BOILER}/values/2", headers=anything).status_code == 404
    assert http.delete(f"{BOILER}/values/0", headers=anything).status_code == 422


def test_the_pages_hold_every_component_once(http, store):
    ids, url = [], http.base_url.join(f"{ALL}?kind=pipe&limit=40")
    while url:
        page = http.get(url)
        ids += [component["id"] for component in page.json()["components"]]
        url = page.links and url.join(page.links["next"]["url"])
    assert ids == store.ids("pipe")
    assert len(ids) == page.json()["total"] > 40


@pytest.mark.parametrize("name", ["dom", "12/2026 Żółta 50%", "a%2Fb/revisions", '"; x=<b>?#'])
def test_a_project_keeps_its_revisions(http, store, name):
    url = f"/v1/projects/{quote(name, safe='')}"
    first = http.put(url, content="name: Łąka # 1".encode("cp1250"))
    assert (first.status_code, first.headers["Location"]) == (201, url)
    assert http.put(url, content="name: b").status_code == 428
    second = http.put(url, params={"note": "Renamed"}, content="name: b", headers=seen(first))
    assert http.put(url, content="name: c", headers=seen(first)).status_code == 412
    assert [(r["version"], r["note"]) for r in http.get(f"{url}/revisions").json()["revisions"]] == [
        (2, "Renamed"),
        (1, ""),
    ]
    assert http.get(f"{url}/file?revision=1").content.decode() == "name: Łąka # 1"
    assert http.get(url).json()["text"] == store.projects.get(name).text == "name: b"
    assert http.delete(url, headers=seen(first)).status_code == 412
    http.delete(url, headers=seen(second)).raise_for_status()
    assert http.get(url).status_code == 404


def test_a_workbook_is_saved_and_guards_its_parts(http, store):
    value = {"quantity": "kv", "origin": "reference", "value": 2.1, "source": "Manual"}
    store.entries.add(Component(id="my-coil", kind="fitting", name="Coil", values=[value]))
    loop = loads("sections: [{id: a, pump: {head_m: 2}}, {id: b, parts: {my-coil: 1}}]")
    http.put("/v1/projects/p", content=convert(loop, "a.xlsx").content).raise_for_status()
    assert store.projects.values("p", 1) == {"my-coil kv": 2.1}
    url = "/v1/catalogue/components/my-coil"
    assert http.delete(url, headers=seen(http.get(url))).status_code == 409
    http.delete(url, params={"force": True}, headers=seen(http.get(url))).raise_for_status()


def test_from_a_sheet_to_the_bill(http, store, cli):
    sheet, url = http.get("/v1/lab/losses/example").content, "/v1/lab/losses?rig=hl210&save=monday"
    reduced = http.post(url, files={"file": ("pomiar ó.csv", sheet)})
    assert http.post(url, content=sheet).status_code == 409
    run = http.get("/v1/runs/monday")
    assert run.json() == cli("catalogue", "run", "monday", "--json").json
    assert (run.json()["result"], run.json()["file_name"]) == (reduced.json(), "pomiar ó.csv")
    assert http.get("/v1/runs/monday/sheet").content == sheet
    loop = http.get("/v1/examples/parts-list").content
    used = http.post("/v1/solve?run=monday", content=loop).json()["coefficients"]
    assert "measured" in {coefficient["origin"] for coefficient in used}
    http.delete("/v1/runs/monday", headers=seen(run)).raise_for_status()
    assert http.get("/v1/runs").json() == {"runs": [], "total": 0}
    assert http.post("/v1/solve?run=monday", content=loop).status_code == 422


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_an_export_imports_again(http, store, format):
    added = http.post(ALL, json=boiler())
    sheet = http.get("/v1/catalogue/export", params={"own": True, "format": format}).content
    http.put(BOILER, json=boiler(5), headers=seen(added))
    assert http.post("/v1/catalogue/import", content=sheet).status_code == 409
    assert http.post("/v1/catalogue/import?existing=replace", content=sheet).json()["changed"] == ["boiler"]
    assert http.get(BOILER).json()["values"] == added.json()["values"]


def test_a_backup_restores(http, store):
    added = http.post(ALL, json=boiler())
    backup = http.get("/v1/store/backup").content
    http.put(BOILER, json=boiler(5), headers=seen(added))
    assert http.post("/v1/store/restore", content=backup).status_code == 409
    assert http.post("/v1/store/restore?force=true", content=backup[:5000]).status_code == 422
    assert http.post("/v1/store/restore?force=true", content=backup).json()["own_components"] == 1
    assert http.get(BOILER).json() == added.json()


def test_a_store_out_of_reach_is_503(http, tmp_path, monkeypatch):
    (tmp_path / "store.db").write_text("Not a database, only some text.")
    monkeypatch.setenv("ZETAFLOW_DB", str(tmp_path / "store.db"))
    assert http.get("/v1/health").status_code == 503


def test_the_app_the_service_and_the_command_line_write_at_once(store):
    """Each keeps adding values to one component until the slowest, the command line, has finished."""
    written = []

    def by_command_line(numbers):
        for number in numbers:
            words = ["catalogue", "add", "boiler", f"kv={number}", "source=Made up"]
            subprocess.run([*ZETAFLOW, *words], check=True, stdout=subprocess.DEVNULL)
            written.append(number)

    def keep_writing(write, number):
        while not commands.done():
            write(number := number + 1)
            written.append(number)
            wait([commands], timeout=0.1)

    def as_the_app(number):
        store.drafts.put("draft", {"number": number})
        store.entries.add_value("boiler", Value(**kv(number)))

    def by_service(number):
        http.post(f"{BOILER}/values", json=kv(number)).raise_for_status()

    with served("--workers", 2, "--processes", 1) as (http, _), ThreadPoolExecutor(4) as threads:
        http.post(ALL, json=boiler(1)).raise_for_status()
        commands = threads.submit(by_command_line, [2, 3])
        others = [
            threads.submit(keep_writing, *job)
            for job in ((as_the_app, 1e5), (by_service, 2e5), (by_service, 3e5))
        ]
        for writer in (commands, *others):
            writer.result()
    assert {number // 1e5 for number in written} == {0, 1, 2, 3}
    assert sorted(value.value for value in store.get("boiler").values) == sorted([1, *written])


def test_a_project_left_to_design_remembers_its_values(http, store):
    text = "sections: [{id: a, pipe: auto, length_m: 9, load_w: 900, parts: {ball-valve: 1}, from: x, to: y}]"
    text += "\nlayout: two-pipe\npipe_series: copper\nplant: {at: x, pump: auto}"
    text += "\nfluid: {supply_c: 55, return_c: 45}"
    http.put("/v1/projects/a", content=text).raise_for_status()
    assert store.projects.values("a", 1)["cu-15x1 bore_mm"] == 13
    assert http.get("/v1/projects/a/file").text == text
    store.projects.save("a", text, 1, values={"cu-15x1 bore_mm": 12})
    assert 'designed_with: {"cu-15x1 bore_mm": 12' in http.get("/v1/projects/a/file").text
