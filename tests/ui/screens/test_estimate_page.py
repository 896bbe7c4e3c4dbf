"""The Quick estimate page, and reading what is typed or pasted."""

import pytest
from support.pages import draft_of, open_page, text_of

from zetaflow.catalogue import Component, Value, open_catalogue
from zetaflow.core.language import use_language
from zetaflow.core.problems import InputError
from zetaflow.ui.project.wording import in_words
from zetaflow.ui.widgets.fields import typed_number
from zetaflow.ui.widgets.grid import GridColumn, edited
from zetaflow.ui.widgets.pasting import read_rows

pytestmark = pytest.mark.usefixtures("own_store")

COLUMNS = [
    GridColumn("id", "Id"),
    GridColumn("pipe", "Pipe", options={"cu-15x1": "Copper 15"}),
    GridColumn("length_m", "Length [m]", "number"),
]


def test_the_example_has_a_range_that_says_what_it_assumes():
    page = open_page("estimate")
    assert "on assumed spreads" in text_of(page)
    page.text_input(key="estimate.unstated_u_percent-en").set_value("0").run()
    assert (
        "37.7 kPa" in text_of(page)
        and "39.3 PLN no range" in text_of(page)
        and "±" not in text_of(page)[:400]
    )
    page.text_input(key="estimate.unstated_u_percent-en").set_value("20").run()
    assert "on your assumption" in text_of(page)


def test_a_laminar_pipe_gives_poiseuille_s_loss_and_polish_numbers():
    rows = {"estimate.pipes": [{"pipe": "cu-12x1", "length_m": 100}], "estimate.fittings": []}
    page = open_page("estimate", language="pl", **rows)
    page.text_input(key="estimate.flow_l_h-pl").set_value("36,000").run()
    # 128 × 1.002e-3 × 100 × 1e-5 / (π × 0.01⁴) is 4081 Pa, and 1.96 × 7 % of that is 560 Pa.
    assert "4,08 ± 0,56 kPa" in text_of(page)


def test_a_range_for_a_small_part_of_the_loss_is_no_plus_minus():
    zeta = Value(quantity="zeta", origin="reference", value=1, u=0.01, source="Made up")
    open_catalogue().entries.add(Component(id="mine", kind="fitting", name="Mine", values=(zeta,)))
    page = open_page("estimate")
    page.text_input(key="estimate.unstated_u_percent-en").set_value("0").run()
    draft_of(page)["estimate.fittings"].append({"part": "mine", "count": 1, "pipe": "hl210-pipe-18x1"})
    # ζ = 1 at 0.829 m/s adds 343 Pa to 37,732 Pa, which is 0.9 %.
    cards = text_of(page.run()).partition("Copy cells")[0]
    assert "38.1 kPa" in cards and "leaving out 99 % of the loss" in cards and "±" not in cards


def test_an_ambiguous_number_stays_refused_in_the_other_language():
    page = open_page("estimate")
    page.text_input(key="estimate.flow_l_h-en").set_value("1,250").run()
    draft_of(page)["language"] = "pl"
    assert "'1,250' może oznaczać" in text_of(page.run()) and "kPa" not in text_of(page)


def test_starting_again_can_be_undone():
    page = open_page("estimate")
    page.text_input(key="estimate.flow_l_h-en").set_value("300").run()
    assert "600 L/h" in text_of(page.button(key="estimate-again").click().run())
    assert "300 L/h" in text_of(page.button(key="estimate-again").click().run())


def test_fittings_follow_a_pipe_that_is_swapped():
    page = open_page("estimate")
    draft_of(page)["estimate.pipes"][1]["pipe"] = "cu-22x1"
    assert "needs mending" not in text_of(page.run())
    assert [row["pipe"] for row in draft_of(page)["estimate.fittings"]][3:] == ["cu-22x1"] * 4


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("flow_l_h", "fast", "Flow [L/h]: 'fast' is not a number"),
        ("flow_l_h", None, "Flow [L/h]: Fill this in."),
        ("fittings", [{"part": "elbow-90", "count": 2}], "valves, row 1: Pick which of your pipes"),
        ("fittings", [{}, {"part": "elbow-90", "pipe": "hl210-pipe-18x1"}], "valves, row 2: Give how many."),
        (
            "fittings",
            [{"part": "elbo", "count": 1, "pipe": "hl210-pipe-18x1"}],
            "valves, row 1: The catalogue",
        ),
        (
            "pipes",
            [{"pipe": "hl210-pipe-28x1", "length_m": -1}, {"pipe": "hl210-pipe-18x1", "length_m": 1}],
            "Pipes, row 1: '-1' is too small",
        ),
        ("pipes", [], "Add at least one pipe."),
    ],
)
def test_errors_name_their_place(key, value, message):
    text = text_of(open_page("estimate", **{f"estimate.{key}": value}))
    assert message in text and "kPa" not in text


def test_a_comma_before_three_digits_is_decimal_only_in_polish():
    assert [typed_number(text) for text in ("1,5", "1 200", "1.250", " ", "1,250")] == [
        1.5,
        1200,
        "1.250",  # its key decides whether this is in doubt
        None,
        "1,250",
    ]
    with use_language("pl"):
        assert typed_number("1,250") == 1.25


def test_a_table_s_edits_apply_to_its_first_rows():
    first = [{"id": "a", "#": 0}, {"id": "b", "#": 1}, {"id": "c", "length_m": 1, "#": 2}]
    edits = {
        "edited_rows": {0: {"length_m": "2,5"}, 2: {"length_m": None}},
        "deleted_rows": [1],
        "added_rows": [{"id": "01", "length_m": "0"}],
    }
    expected = [{"id": "a", "#": 0, "length_m": 2.5}, {"id": "c", "#": 2}, {"id": "01", "length_m": 0}]
    assert list(edited(first, edits, COLUMNS).values()) == expected


@pytest.mark.parametrize(
    "text",
    [
        "01\tcu-15x1\t2,5\nNA\tlead\tlong\n",
        "01\tcopper 15\t2.5\t\r\n\r\nNA\tlead\tlong\t",
        "length [m]\tID\tPipe\n2,5\t01\tcu-15x1\nlong\tNA\tlead",
    ],
)
def test_pasted_rows_keep_what_they_cannot_read(text):
    assert read_rows(text, COLUMNS) == [
        {"id": "01", "pipe": "cu-15x1", "length_m": 2.5},
        {"id": "NA", "pipe": "lead", "length_m": "long"},
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Id\tLength [cm]\na\t250", "No column is headed 'Length \\[cm\\]'"),
        ("Id\tId\na\tb", "given twice"),
        ("a\tcu-15x1\t2\t7", "more columns"),
        ("Id\tPipe", "no rows"),
        ("", "no rows"),
    ],
)
def test_a_paste_that_could_mislead_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_rows(text, COLUMNS)


def test_one_pasted_column_is_not_split_at_its_decimal_commas():
    assert read_rows("2,5\n3,5", COLUMNS[::-1]) == [{"length_m": 2.5}, {"length_m": 3.5}]


def test_keys_are_called_by_their_fields_but_not_inside_a_user_s_name():
    assert in_words("A pump's length_m of 'length_m'.") == "A pump's “Length [m]” of 'length_m'."
