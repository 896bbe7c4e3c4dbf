import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from zetaflow.catalogue import Component, Value
from zetaflow.catalogue.exchange.transfer import export_sheet, import_sheet
from zetaflow.core import InputError, use_language
from zetaflow.core.problems import ConflictError
from zetaflow.sheets import Page, write_xlsx

VALVE = "id,kind,name,note,setting,kv\nmine,balancing-valve,Mine,,1,0.5\nmine,,,,2,1.5\n"


def load(catalogue, text, existing="refuse"):
    return import_sheet(catalogue, text.encode(), "parts.csv", existing)


def contents(catalogue):
    return [component.model_dump(exclude={"version"}) for component in catalogue.search(own=True)]


def kv_values(catalogue):
    return [value.value for value in catalogue.get("mine").values]


@pytest.mark.parametrize(("format", "language"), [("csv", "en"), ("csv", "pl"), ("xlsx", "en")])
def test_users_entries_move_to_another_store_unchanged(
    store, other_store, boiler, save_run, format, language
):
    tricky = Value(quantity="kv", origin="measured", value=1.234, u=0.0, setting="0.5", source='=1+1; "x"\nż')
    store.entries.add(boiler.model_copy(update={"name": "=SUM(A1)", "values": (tricky,)}))
    store.entries.add(Component(id="1.10", kind="pipe", name="NA", bore_mm=13, common_size=False))
    save_run(store)
    with use_language(language):
        data = export_sheet(store.search(own=True), format, own_only=True)
    result = import_sheet(other_store, data, f"own.{format}")
    assert contents(other_store) == contents(store)
    assert [warning.code for warning in result.warnings] == ["no-readings"]
    assert other_store.runs.get("monday").experiment == "imported"
    for catalogue in (store, other_store):
        assert import_sheet(catalogue, data, f"own.{format}").unchanged == 3


@pytest.mark.parametrize(("format", "language"), [("csv", "pl"), ("xlsx", "en")])
def test_the_whole_catalogue_reads_back_as_it_is(other_store, format, language):
    with use_language(language):
        data = export_sheet(other_store.search(), format)
    assert import_sheet(other_store, data, f"all.{format}").unchanged == len(other_store.ids())
    assert other_store.search(own=True) == []


@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(note=st.text(st.sampled_from("aż1,;\"'=-# \t\n"), max_size=8), zeta=st.floats(-100, 1e9))
def test_any_stored_note_and_figure_reads_back(other_store, note, zeta):
    value = Value(quantity="zeta", origin="reference", value=zeta, source="Test", note=note)
    other_store.entries.add(Component(id="any", kind="tee", name="Any", values=(value,)))
    try:
        assert (
            import_sheet(other_store, export_sheet([other_store.get("any")], "csv"), "any.csv").unchanged == 1
        )
    finally:
        other_store.entries.delete("any")


def test_a_sheet_as_a_polish_installer_keeps_it(other_store):
    text = (
        "Moje części;;;;;\r\n\r\nLp.;ID;Rodzaj;Nazwa;Średnica wewnętrzna [mm];Kv [m3/h];Cena\r\n"
        "1;kulowy-15;Zawór kulowy;Zawór żółty;15,5;12,25;30\r\n"
    )
    result = import_sheet(other_store, text.encode("cp1250"), "części.csv")
    valve = other_store.get("kulowy-15")
    assert (valve.kind, valve.name, valve.bore_mm) == ("ball-valve", "Zawór żółty", 15.5)
    assert [(value.quantity, value.value, value.source) for value in valve.values] == [
        ("kv", 12.25, "części.csv")
    ]
    assert [warning.code for warning in result.warnings] == ["ignored-column"]


def test_every_worksheet_is_read_or_named(other_store):
    pages = [Page(id, ["id", "kind", "zeta"], [[id, "tee", 1]]) for id in ("one", "two")]
    result = import_sheet(other_store, write_xlsx([*pages, Page("notes", ["Hello"], [])]), "parts.xlsx")
    assert (result.added, [warning.where for warning in result.warnings]) == (
        ["one", "two"],
        ["parts.xlsx, notes"],
    )


def test_every_problem_is_named_by_cell_and_nothing_is_stored(store):
    rows = [
        "good,tee,,1,",
        "a,tee,,x,",
        "b,tee,0.013,1,",
        "c,tea,,1,",
        ",tee,,1,",
        "d,tee,,,-2",
        "good,elbow,,,",
    ]
    with pytest.raises(InputError) as raised:
        load(store, "\n".join(["id,kind,bore_mm,zeta,kv", *rows]))
    places = {problem.where.removeprefix("parts.csv, ") for problem in raised.value.problems}
    assert places >= {"D3", "C4", "B5", "A6", "E7", "B8"}
    assert store.search(own=True) == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,kind,bore [in],zeta\na,tee,1,1", "Did you mean 'bore_mm'"),
        ("id,kind,kv [l/h]\na,tee,100", "cannot be read in 'l/h'"),
        ("id,kind,zeta,kv,u\na,tee,1,2,0.1", "One uncertainty"),
        ("id,zeta\nnew,1", "row 2, kind"),
        ("id,kind\n", "no components"),
        ("id,name,zeta\nelbow-90,Mine,1", "differs from the built-in"),
        ("id,zeta,builtin\nelbow-90,1,yes", "differs from the built-in"),
        ("id,zeta,run\nhl210-elbow,1,monday", "follow from its readings"),
    ],
)
def test_what_could_be_misread_is_refused(other_store, save_run, text, message):
    save_run(other_store)
    with pytest.raises(InputError, match=message):
        load(other_store, text)


def test_a_changed_figure_needs_a_decision(other_store):
    load(other_store, VALVE)
    assert load(other_store, VALVE + "mine,,,,3,2.5").changed == ["mine"]
    edited = VALVE.replace("1.5", "1.6")
    with pytest.raises(ConflictError, match="--replace"):
        load(other_store, edited)
    load(other_store, edited, "append")
    assert kv_values(other_store) == [0.5, 1.5, 2.5, 1.6]
    load(other_store, edited, "replace")
    assert kv_values(other_store) == [0.5, 1.6]


def test_replacing_clears_an_emptied_field_and_keeps_one_with_no_column(other_store):
    load(other_store, "id,kind,name,dn,bore_mm\nmine,tee,Mine,15,16")
    load(other_store, "id,kind,name,dn\nmine,tee,Mine,", "replace")
    assert (other_store.get("mine").dn, other_store.get("mine").bore_mm) == (None, 16)


@pytest.mark.parametrize("code_page", ["cp1250", "cp1252"])
def test_an_export_saved_again_in_a_code_page_takes_a_new_row(other_store, code_page):
    text = export_sheet(other_store.search("elbow"), "csv").decode("utf-8-sig") + "mine,elbow,Mine\r\n"
    assert "≈" in text
    result = import_sheet(other_store, text.encode(code_page, "replace"), "all.csv")
    assert (result.added, result.changed) == (["mine"], [])


def test_a_decimal_comma_between_commas_is_refused(other_store):
    with pytest.raises(InputError, match=r"E2: This row has more cells"):
        load(other_store, "id,kind,name,zeta\nmine,elbow,Mine,1,5\n")


def test_a_setting_in_per_cent_is_a_number(other_store):
    load(other_store, "id;kind;setting;kv\nmine;balancing-valve;12,5 %;1\n")
    assert other_store.get("mine").values[0].setting == "12.5"
