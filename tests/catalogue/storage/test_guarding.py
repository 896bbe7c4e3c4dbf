"""The store guards its users' work, and says in one line what the machine refuses."""

import errno
import os
import shutil
import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support.stores import postgres_database

from zetaflow.catalogue import Value, open_catalogue
from zetaflow.catalogue.storage.database import Database, locate
from zetaflow.catalogue.storage.store import Catalogue
from zetaflow.core import ConflictError
from zetaflow.network import load

LOOP = """# kept as written
fluid: {supply_c: 55, return_c: 45}
sections:
  - {id: pump, pump: {flow_l_h: 500}}
  - {id: spare, pipe: cu-22x1, length_m: 5, parts: {%s: 2}}
"""
HOUSE = """layout: two-pipe
fluid: {supply_c: 55, return_c: 45}
plant: {at: a, pump: auto}
sections:
  - {id: room, from: a, to: b, pipe: cu-15x1, length_m: 5, load_w: 1000, parts: {elbow-90: 4}}
"""


@pytest.fixture
def here(own_store, seeded_file, tmp_path, monkeypatch):
    shutil.copy(seeded_file, locate(own_store))
    monkeypatch.chdir(tmp_path)
    Path("loop.yaml").write_text(LOOP % "elbow-90")
    return open_catalogue()


def add_zeta(catalogue):
    value = Value(quantity="zeta", origin="reference", value=9.5, source="Mine")
    catalogue.entries.add_value("elbow-90", value)


def remarks(finished):
    return {warning["code"]: warning["message"] for warning in finished.json["warnings"]}


@pytest.mark.parametrize("name", ["built.yaml", "built.xlsx"])
def test_a_built_file_reports_what_has_changed(here, cli, name):
    Path("house.yaml").write_text(HOUSE)
    assert cli("design", "house.yaml", "-o", name).code == 0
    assert not {"values-changed", "own-value"} & remarks(cli("solve", name, "--json")).keys()
    add_zeta(here)
    said = remarks(cli("solve", name, "--json"))
    assert "elbow-90" in said["values-changed"]
    assert "→ ζ 9.500" in said["values-changed"]
    assert "Your own values" in cli("solve", name).out


@pytest.mark.parametrize("text", [LOOP % "elbow-90", HOUSE], ids=["built", "auto"])
def test_a_saved_project_reports_what_has_changed(here, cli, text):
    Path("in.yaml").write_text(text)
    cli("store", "save", "p", "in.yaml")
    cli("store", "fetch", "p", "same.yaml")
    assert Path("same.yaml").read_text() == text
    add_zeta(here)
    assert "→ ζ 9.500" in " ".join(cli("store", "fetch", "p", "later.yaml").out.split())
    assert "values-changed" in remarks(cli("design" if "auto" in text else "solve", "later.yaml", "--json"))


def test_a_later_run_is_named(here, cli, save_run):
    Path("in.yaml").write_text(LOOP % "hl210-elbow" + "coefficients: measured\n")
    save_run(here, "monday", 2.5)
    cli("store", "save", "p", "in.yaml")
    save_run(here, "tuesday", 3.5)
    cli("store", "fetch", "p", "out.yaml")
    said = remarks(cli("solve", "out.yaml", "--json"))
    assert "hl210-elbow ζ 2.500 → ζ 3.500" in said["values-changed"]
    assert "'tuesday'" in said["own-value"]


def test_a_workbook_is_saved_and_fetched_as_one(here, cli):
    cli("convert", "loop.yaml", "in.xlsx")
    assert cli("store", "save", "p", "in.xlsx").code == 0
    for name, start in (("out.xlsx", b"PK"), ("out.json", b"{"), ("out.yaml", b"format")):
        cli("store", "fetch", "p", name)
        assert Path(name).read_bytes().startswith(start)
        assert load(name).sections == load("loop.yaml").sections


def test_a_component_in_use_needs_force(store, boiler):
    store.entries.add(boiler)
    store.entries.add(boiler.model_copy(update={"id": "spare"}))
    store.projects.save("Kowalski", LOOP % "My Boiler")
    store.projects.save("other", LOOP % "elbow-90")
    with pytest.raises(ConflictError, match=r"use this: 'Kowalski'\."):
        store.entries.delete("my-boiler")
    store.entries.delete("spare")  # only a section has that name
    store.entries.delete("my-boiler", force=True)
    assert store.find(["my-boiler", "spare"]) == {}


@pytest.mark.parametrize("keys", ["coefficients: measured", "measured: {run: monday}"])
def test_a_run_in_use_needs_force(here, cli, save_run, keys):
    save_run(here)
    here.projects.save("p", LOOP % "hl210-elbow" + keys)
    refused = cli("catalogue", "delete-run", "monday")
    assert (refused.code, "'p'" in refused.err) == (2, True)
    assert cli("catalogue", "delete-run", "monday", "--force").code == 0


@pytest.mark.parametrize("damage", [lambda data: b"junk" * 999, lambda data: data[: len(data) // 3]])
def test_a_restore_sets_a_damaged_store_aside(here, cli, damage):
    cli("store", "save", "p", "loop.yaml")
    cli("store", "backup", "good.db")
    path = here.database.path
    path.write_bytes(damaged := damage(path.read_bytes()))
    assert "store restore" in cli("store", "info").err
    assert cli("store", "restore", "loop.yaml").code == 2
    assert path.read_bytes() == damaged
    summary = cli("store", "restore", "good.db", "--json").json
    assert summary["projects"] == 1
    assert Path(summary["set_aside"]).read_bytes() == damaged


def test_an_oversized_backup_is_refused_unread(here, cli):
    with Path("huge.db").open("wb") as file:
        file.truncate(2**30 + 1)
    tracemalloc.start()
    refused = cli("store", "restore", "huge.db")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "larger than the limit" in refused.err
    assert peak < 2**28


@pytest.mark.parametrize("failing", ["os.fsync", "tempfile.mkdtemp"])
def test_a_full_disk_gives_one_line(here, cli, monkeypatch, failing):
    def full(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(failing, full)
    refused = cli("store", "backup", "out.db")
    assert (refused.code, refused.err.count("\n"), Path("out.db").exists()) == (2, 1, False)
    assert "The disk is full" in refused.err


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_output_to_a_full_disk_gives_one_line():
    command = [sys.executable, "-c", "from zetaflow.cli.main import main; main()", "--version"]
    with Path("/dev/full").open("w") as full:
        finished = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (finished.returncode, finished.stderr) == (2, "The disk is full. Free some space and try again.\n")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have no such names")
def test_a_name_that_is_not_utf8_gives_no_traceback(here, cli):
    name = os.fsdecode("pętla.yaml".encode("cp1250"))
    assert "no such file" in cli("solve", name).err
    Path("loop.yaml").rename(name)
    assert cli("solve", name, "--json").code == 0
    refused = cli("store", "backup", f"{name}.db", "--json"), cli("lab", "losses", name, "--bore-mm", 16)
    assert [finished.code for finished in refused] == [0, 2]


@pytest.mark.postgres
def test_writers_take_turns_on_a_server_that_defaults_to_repeatable_read():
    with postgres_database() as url:
        setup = open_catalogue(url).database
        with setup.exclusive() as connection:
            name = connection.exec_driver_sql("SELECT current_database()").scalar()
            connection.exec_driver_sql(
                f"ALTER DATABASE \"{name}\" SET default_transaction_isolation = 'repeatable read'"
            )
        setup.close()
        writers = [Catalogue(Database(locate(url))) for _ in range(5)]
        with ThreadPoolExecutor(5) as pool:
            list(pool.map(add_zeta, writers * 9))
        assert sum(not value.builtin for value in writers[0].get("elbow-90").values) == 45
        for writer in writers:
            writer.database.close()
