from support.pages import draft_of, open_page, text_of


def test_an_owner_gets_the_answer_from_five_fields_and_carries_on_with_an_installation():
    page = open_page("pump-swap")
    folded = {field.key for group in page.expander for field in group.text_input}
    assert len([field for field in page.text_input if field.key not in folded]) == 5
    page.text_input("swap.pump-en").input("My pump says 25-60, 80 W, and I have nine radiators")
    page.text_input("swap.months-en").input("12")
    page.text_input("swap.price_per_kwh-en").input("1,25").run()
    # 80 W for 8,760 h at 1.25; five months of that are the summer.
    assert "Your pump costs a year 876 PLN from 526 to 876" in text_of(page)
    assert "would save about 365 PLN" in text_of(page)

    draft_of(page)["language"] = "pl"
    assert "Twoja pompa kosztuje rocznie 876" in text_of(page.run())
    next(button for button in page.button if button.label.startswith("Otwórz")).click().run()
    assert "Dom szacunkowy (grzejniki: 9)" in draft_of(page).values()
