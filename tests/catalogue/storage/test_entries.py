from datetime import UTC, datetime, timedelta
from unittest.mock import patch

import pytest

from zetaflow.catalogue import Component, Run, Value
from zetaflow.core.problems import ConflictError, InputError, NotFoundError


def zeta(number, **fields):
    return Value(**{"quantity": "zeta", "origin": "reference", "value": number, "source": "Manual", **fields})


def codes(raised):
    return [problem.code for problem in raised.value.problems]


def test_looking_up_searching_and_paging(store, boiler):
    assert list(store.find(["tee-run", "nothing", "a\0b", "elbow-90"])) == ["tee-run", "elbow-90"]
    with pytest.raises(NotFoundError, match="Did you mean 'elbow-90'"):
        store.get("elbow90")
    store.entries.add(boiler)
    assert (
        [c.id for c in store.search("KOCIOL 24")] == [c.id for c in store.search(own=True)] == ["my-boiler"]
    )
    assert [c.id for c in store.search("zawór kulowy")] == store.ids("ball-valve") != []
    assert store.search("x_") == store.search("' OR 1=1") == store.search(series="\0") == []
    page = store.page(kind="pipe", series="copper", limit=2, offset=3)
    assert ([c.id for c in page.components], page.total) == (["cu-10x1", "cu-12x0.6"], 44)
    assert store.page(own=False, limit=0).total == len(store.ids()) - 1


def test_a_component_is_added_edited_and_deleted(store, boiler):
    assert store.entries.add(boiler) == boiler == store.get("my-boiler")
    with pytest.raises(ConflictError):
        store.entries.add(boiler)
    store.entries.update(boiler.model_copy(update={"name": "Renamed"}))
    assert (store.get("my-boiler").name, store.get("my-boiler").version) == ("Renamed", 2)
    for stale_write in (lambda: store.entries.update(boiler), lambda: store.entries.delete("my-boiler", 1)):
        with pytest.raises(ConflictError, match="version 2"):
            stale_write()
    store.entries.delete("my-boiler", 2)
    assert store.find(["my-boiler"]) == {}


def test_own_values_follow_the_builtin_ones_in_order_of_saving(store):
    builtin = store.get("elbow-90").values
    for number in (0.9, -0.2, 0.7):
        store.entries.add_value("elbow-90", zeta(number))
    store.entries.replace_value("elbow-90", len(builtin), zeta(1.0))
    values = store.entries.delete_value("elbow-90", len(builtin) + 2).values
    assert values == (*builtin, zeta(1.0), zeta(-0.2))


def test_builtin_data_cannot_be_changed(store):
    elbow = store.get("elbow-90")
    forged = (elbow.values[0].model_copy(update={"value": 9.0}),)
    for attempt in (
        lambda: store.entries.delete("elbow-90"),
        lambda: store.entries.delete_value("elbow-90", 0),
        lambda: store.entries.update(elbow.model_copy(update={"name": "Mine"})),
        lambda: store.entries.update(elbow.model_copy(update={"values": forged})),
    ):
        with pytest.raises(InputError, match="Built-in data"):
            attempt()
    assert store.get("elbow-90") == elbow


def test_a_copy_of_a_builtin_component_is_the_users(other_store):
    copy = other_store.entries.add(other_store.get("elbow-90").model_copy(update={"id": "my-elbow"}))
    assert [copy.builtin, *(value.builtin for value in copy.values)] == [False] * 4


def test_zeta_of_a_part_with_a_bore_refers_to_that_bore(other_store):
    assert other_store.entries.add_value("hl210-elbow", zeta(2.0)).values[-1].bore_mm == 26


@pytest.mark.parametrize(
    ("component", "value", "message"),
    [
        ({"bore_mm": 0.013}, {}, "If metres were meant, enter 13"),
        ({"id": "Mój Zawór"}, {}, "such as 'moj-zawor'"),
        ({"bore_mm": 18, "outer_diameter_mm": 16}, {}, "swapped"),
        ({"kind": "pipe"}, {}, "needs its inner diameter"),
        ({"name": "x" * 201}, {}, "Shorten"),
        ({}, {"quantity": "kv", "value": -2}, "-2 is implausible for kv"),
        ({}, {"quantity": "kv", "value": 0}, "shut valve"),
        ({}, {"quantity": "head_m"}, "has no 'head_m'"),
        ({"kind": "pump"}, {"quantity": "head_m"}, "needs its flow"),
        ({}, {"value": None}, "Give the value"),
        ({}, {"low": 2, "high": 1}, "Swap them"),
        ({}, {"source": " "}, "where the figure comes from"),
        ({}, {"correlation": "darby3k"}, "Did you mean 'darby-3k'"),
        ({}, {"correlation": "contraction", "parameters": {"ratio": 2}}, "It takes: 'ratio', 'angle_deg'"),
        ({}, {"run": "never-saved"}, "follow from its readings"),
    ],
)
def test_implausible_entries_are_refused(other_store, component, value, message):
    fields = {"id": "mine", "kind": "fitting", "name": "Mine", "values": (zeta(1.0, **value),), **component}
    with pytest.raises(InputError, match=message):
        other_store.entries.add(Component(**fields))
    assert other_store.search(own=True) == []


def test_control_characters_do_not_reach_the_database(store, boiler):
    assert store.entries.add(boiler.model_copy(update={"name": "a\0b\ud800c"})).name == "a b c"


def test_a_run_keeps_its_readings_and_each_value_names_it(store, save_run):
    run = save_run(store)
    assert store.runs.get("monday") == run
    assert (run.options, run.rig, run.components) == ({"u": 5}, {"a": [1]}, ["hl210-elbow"])
    assert store.runs.sheet("monday") == b"Q;h1\r\n\xb3\x00"
    elbow = store.get("hl210-elbow")
    assert elbow.name.startswith("HL 210")
    assert [(v.run, v.series, v.synthetic) for v in elbow.values[2:]] == [
        ("monday", None, True),
        ("monday", "1", True),
    ]
    assert elbow.values[2].u_parts == {"flow meter": -0.03, "h1, series I": 0.04}


def test_runs_are_replaced_only_on_request_and_take_their_values_with_them(store, save_run):
    save_run(store)
    save_run(store, "tuesday", 2.6)
    with pytest.raises(ConflictError):
        save_run(store, zeta=2.7)
    save_run(store, zeta=2.7, replace=True)
    assert [run.name for run in store.runs.page().runs] == ["monday", "tuesday"]
    store.runs.delete("tuesday")
    assert [value.value for value in store.get("hl210-elbow").values[2:]] == [2.7, 3.0]
    with pytest.raises(NotFoundError, match="Did you mean 'monday'"):
        store.runs.get("mondy")


def test_values_of_a_run_survive_an_update_that_omits_them(other_store, save_run):
    save_run(other_store)
    elbow = other_store.get("hl210-elbow")
    assert other_store.entries.update(elbow.model_copy(update={"values": ()})).values == elbow.values
    with pytest.raises(InputError, match="follow from its readings"):
        other_store.entries.delete_value("hl210-elbow", 2)


def test_a_run_with_one_impossible_value_is_not_saved_at_all(store, boiler):
    broken = Component(id="broken", kind="fitting", name="Broken", values=(zeta(-1e6),))
    with pytest.raises(InputError):
        store.runs.save(Run(name="monday", experiment="losses"), b"", [boiler, broken])
    assert (store.runs.page().total, store.search(own=True)) == (0, [])


def test_projects_keep_every_revision_and_refuse_a_stale_save(store):
    projects = store.projects
    assert projects.save("Dom Żółty", "first").version == 1
    assert projects.save("Dom Żółty", "second", 1, "longer riser").version == 2
    assert projects.save("Dom Żółty", "second", 2).version == 2
    for version, code in ((None, "name-taken"), (1, "stale-version"), (10**30, "stale-version")):
        with pytest.raises(ConflictError) as raised:
            projects.save("Dom Żółty", "from another tab", version)
        assert codes(raised) == [code]
    assert (projects.get("Dom Żółty").text, projects.get("Dom Żółty", 1).text) == ("second", "first")
    assert [revision.note for revision in projects.revisions("Dom Żółty").revisions] == ["longer riser", ""]
    projects.save("Flat", "third")
    page = projects.page(limit=1, offset=1)
    assert ([(one.name, one.version) for one in page.projects], page.total) == ([("Dom Żółty", 2)], 2)
    projects.delete("Dom Żółty", 2)
    for name, revision in (("Dom Żółty", None), ("Flat", 10**30), ("a\0", None)):
        with pytest.raises(NotFoundError):
            projects.get(name, revision)


def test_only_old_drafts_are_deleted(store):
    for days in (89, 91):
        then = (datetime.now(UTC) - timedelta(days=days)).isoformat()
        with patch("zetaflow.catalogue.storage.drafts.now", return_value=then):
            store.drafts.put(f"tab-{days}", days)
    store.drafts.delete_older(90)
    assert (store.drafts.get("tab-89"), store.drafts.get("tab-91")) == (89, None)


def test_drafts(store):
    assert store.drafts.get("tab") is None
    store.drafts.put("tab", {"rows": [1]})
    store.drafts.put("tab", {"rows": [2, "ż\0"]})
    assert store.drafts.get("tab") == {"rows": [2, "ż\0"]}
    store.drafts.delete("tab")
    assert store.drafts.get("tab") is None
