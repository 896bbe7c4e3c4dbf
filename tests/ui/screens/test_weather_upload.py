from base64 import b64decode

from support.pages import open_page, text_of

from zetaflow.sheets import read_workbook


def test_uploaded_weather_reaches_the_page_and_its_report():
    page = open_page("energy", **{"energy.tab": "heat"})
    next(box for box in page.selectbox if "source.kind" in box.key).set_value("heat pump").run()
    assert "6,368 h, up to 15 °C" in text_of(page)
    upload = next(field for field in page.file_uploader if field.key.startswith("weather"))
    upload.set_value(("mine.csv", "Temperature [°C],Hours\n0,4321\n20,4439\n".encode(), "text/csv")).run()
    assert "4,321 h, up to 15 °C" in text_of(page)

    page.session_state["menu-files"] = True
    button = page.run().button(key="report-xlsx")
    page.session_state["menu-files"] = True
    report = read_workbook(b64decode(button.click().run().session_state["download"]["base64"]), "report")
    cells = [str(cell) for sheet in report.worksheets for row in sheet.rows for cell in row]
    assert any("4,321 h, up to 15 °C" in cell for cell in cells)
