import pytest

from zetaflow.catalogue import open_catalogue


@pytest.fixture(autouse=True)
def _in_a_store_of_its_own(other_store, tmp_path, monkeypatch):
    monkeypatch.setenv("ZETAFLOW_DB", str(other_store.database.path))
    monkeypatch.chdir(tmp_path)


def test_list_and_show(cli):
    listed = cli("catalogue", "list", "--json").json
    assert {"id": "cu-15x1", "kind": "pipe"}.items() <= next(
        c for c in listed["components"] if c["id"] == "cu-15x1"
    ).items()
    assert "Shown: 1 of 2." in cli("catalogue", "list", "hl210-pipe", "--limit", 1).out
    shown = cli("--lang", "pl", "catalogue", "show", "elbow-90").out
    assert all(text in shown for text in ("Kolano 90°", "0,5", "wartość orientacyjna", "Recknagel"))
    unknown = cli("catalogue", "show", "elbo-90", "--json")
    assert (unknown.code, unknown.out) == (2, "")


def test_add_edit_and_delete(cli):
    cli("catalogue", "add", "mine", "kind=ball valve", "name=My valve", "dn=15", "kv=2,5")
    edited = cli("catalogue", "edit", "mine", "dn=", "kv=3", "source=Manual", "--json").json
    assert (edited["dn"], [(v["value"], v["source"]) for v in edited["values"]]) == (None, [(3, "Manual")])
    assert len(cli("catalogue", "add", "mine", "zeta=4", "--json").json["values"]) == 2
    assert "--value" in cli("catalogue", "edit", "mine", "kv=4").err
    assert "changed elsewhere" in cli("catalogue", "delete", "mine", "--if-version", 1).err
    assert cli("catalogue", "delete", "mine", "--value", 1, "--json").json["values"][0]["value"] == 4
    assert cli("catalogue", "delete", "mine").out == "Deleted mine.\n"


def test_all_mistyped_fields_are_reported_at_once(cli):
    result = cli("catalogue", "add", "mine", "kind=elbo", "bore=16", "zeta", "kv=1,234", "u=0.1")
    assert result.code == 2
    assert all(text in result.err for text in ("'elbow'?", "'bore_mm'?", "KEY=VALUE", "ambiguous"))


def test_export_and_import(cli):
    cli("catalogue", "add", "mine", "kind=tee", "zeta=1")
    assert cli("catalogue", "export", "own.xlsx", "--own", "--json").json["components"] == 1
    assert [cli("catalogue", "export", name).code for name in ("own.xlsx", "own.pdf")] == [2, 2]
    cli("catalogue", "delete", "mine")
    assert cli("catalogue", "import", "own.xlsx", "--json").json["added"] == ["mine"]


def test_runs_and_their_comparison(cli, save_run, tmp_path):
    save_run(open_catalogue())
    assert "synthetic" in cli("catalogue", "runs").out
    assert "2.500 ± 0.050" in cli("catalogue", "run", "monday", "--sheet", "card.csv").out
    assert (tmp_path / "card.csv").read_bytes() == b"Q;h1\r\n\xb3\x00"
    assert cli("catalogue", "compare", "--series", 1, "--json").json["components"][0]["value"] == 2.8
    cli("catalogue", "delete-run", "monday")
    assert cli("catalogue", "runs", "--json").json == {"runs": [], "total": 0}


def test_projects_backup_and_restore(cli, tmp_path):
    for text, options in (("name: Dom żółty\n", ()), ("name: Dom\n", ("--after", 1))):
        (tmp_path / "house.yaml").write_text(text, "utf-16")
        assert cli("store", "save", "house", "house.yaml", *options).code == 0
    assert cli("store", "backup", "copy.db", "--json").json["revisions"] == 2
    assert "the store itself" in cli("store", "backup", "other.db", "--force").err
    cli("store", "delete-project", "house")
    assert "Restored" in cli("store", "restore", "copy.db").out
    assert "house" in cli("store", "projects").out
    assert cli("store", "revisions", "house", "--json").json["total"] == 2
    cli("store", "fetch", "house", "first.yaml", "--revision", 1)
    assert (tmp_path / "first.yaml").read_text("utf-8") == "name: Dom żółty\n"
