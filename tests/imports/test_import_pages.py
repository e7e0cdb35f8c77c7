import io
import re

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from playwright.sync_api import expect

from ledger.journal import Draft
from ledger.models import Alias, Event, Import
from materials.models import Material, Usage
from tests import plants
from tests.browser import sign_in
from tests.forms import form_on
from tests.record_sets import MESSY

HEAD = "date,line,material,amount,unit\n"
HIGH = "2025-03-03,Booth 1,High,3,gal\n"


class Visit:
    """A manager going through the import's pages."""

    def __init__(self, client, facility):
        self.client, self.facility = client, facility

    def upload(self, *files, table=""):
        sent = [
            SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
            for name, content in files
        ]
        return self._follow(self.facility.url("imports"), {"files": sent, "table": table})

    def send(self, answers=None, **fields):
        """Answers are given by a part of their label."""
        form = self.page.context["form"]
        data = {field.name: "" if field.value() is None else field.value() for field in form} | fields
        for label, value in (answers or {}).items():
            data[next(field.name for field in form if label in field.label)] = value
        return self._follow(self.facility.url("import-answers", self.staged.pk), data)

    def void(self, reason):
        return self._follow(self.facility.url("import-withdraw", self.staged.pk), {"reason": reason})

    def _follow(self, url, data):
        self.page = self.client.post(url, data, follow=True)
        self.staged = self.page.context.get("staged")
        return " ".join(re.sub("<[^>]+>", " ", self.page.content.decode()).split())


@pytest.fixture
def visit(shop, manager, signed_in):
    return Visit(signed_in(manager), shop)


def test_the_preview_shows_the_verdict_that_would_turn_and_stores_nothing(shop, visit):
    plants.use(shop, "2025-03-03", "Low", 1)
    events = Event.everywhere.count()
    text = visit.upload(("log.csv", HEAD + HIGH))
    assert "1 ✓ Pass → ✕ Fail" in text
    assert "3.75 lb/gal" in text  # (3.0 + 3 x 4.0) / 4
    assert (Event.everywhere.count(), Usage.everywhere.count()) == (events, 1)
    assert "Imported by" in visit.send(commit="")
    assert Usage.current(shop).count() == 2
    assert not visit.staged.folder.exists()
    original = visit.client.get(shop.url("attachment", visit.staged.report["files"][0]["sha256"]))
    assert original.getvalue().decode() == HEAD + HIGH


def test_a_matched_name_is_remembered(shop, visit):
    assert "1 question must be answered" in visit.upload(("log.csv", HEAD + "3/3/25,Booth 1,P-200,8,oz"))
    assert "“P-200” will be added as new" in visit.send({"Which ounces": "fl oz"})
    assert "Ready" in visit.send({"“P-200” is": "High"})
    visit.send(commit="")
    assert list(Usage.current(shop).values_list("material", "unit")) == [("High", "fl oz")]
    assert Alias.current(shop).get().name == "High"
    assert "Ready" in visit.upload(("later.csv", HEAD + "3/4/25,Booth 1,p-200,1,gal"))


def test_columns_can_be_changed_and_a_change_is_previewed_before_it_is_imported(shop, visit):
    visit.upload(("log.csv", HEAD[:-1] + ",Ticket\n" + HIGH[:-1] + ",T-9"))
    assert "previewed first" in visit.send({"Ticket": "job"}, commit="")
    assert not Usage.everywhere.exists()
    visit.send(commit="")
    assert Usage.current(shop).get().job == "T-9"


def test_an_import_that_corrects_is_put_back_by_its_void(shop, visit):
    visit.upload(("products.csv", "Product,VOC % by weight,Solids % by weight\nLow,31,69"))
    visit.send({"other values": "correct"})
    visit.send(commit="")
    low = Material.current(shop).filter(material="Low")
    assert (low.get().voc_wt_pct, low.get().density_lb_gal) == (31, 10)
    assert "required" in visit.void("")
    assert "Voided by" in visit.void("old sheet")
    assert low.get().voc_wt_pct == 30


def test_rows_lost_from_a_later_copy_can_be_voided(shop, visit):
    visit.upload(("log.csv", HEAD + HIGH + "2025-03-03,Booth 1,Low,1,gal"))
    visit.send(commit="")
    visit.upload(("log.csv", HEAD + HIGH + "2025-03-03,Booth 1,Low,7,gal"))
    visit.send({"this one lacks": "void"})
    visit.send(commit="")
    assert sorted(Usage.current(shop).values_list("amount", flat=True)) == [3, 7]


def test_a_preview_that_the_records_have_overtaken_is_not_committed(shop, visit):
    visit.upload(("log.csv", HEAD + HIGH * 2))
    plants.use(shop, "2025-03-03", "High", 3)
    assert "changed since the preview" in visit.send(commit="")
    assert Usage.everywhere.count() == 1


def test_an_unread_column_is_never_under_ready_and_its_dismissal_is_remembered(shop, visit):
    head = HEAD[:-1] + ",Weather,Mood\n"
    text = visit.upload(("log.csv", head + HIGH[:-1] + ",Rain,Fine"))
    assert "“Weather” and 1 more will be left out" in text and "Rain" in text and "Ready" not in text
    assert "Ready" in visit.send(dismiss="")
    visit.send(commit="")
    assert "Ready" in visit.upload(("later.csv", head + "2025-03-04,Booth 1,High,3,gal,Sun,Fine"))


def test_a_report_from_before_a_change_of_set_up_is_stale_and_is_not_committed(shop, visit):
    visit.upload(("log.csv", HEAD + "2025-03-03,Booth 1,Satin,3,gal"))
    plants.add(shop, "materials", material="Satin", kind="coating")
    visit.page = visit.client.get(shop.url("import", visit.staged.pk))
    assert visit.page.context["is_stale"] and "data-read-again" in visit.page.text
    assert "Import 1 row" in visit.send(commit="")
    assert not Usage.everywhere.exists()


def test_a_new_product_leads_to_the_grid_which_wants_its_kind(shop, visit):
    visit.upload(("products.csv", "Product,Density (lb/gal),VOC actual (lb/gal)\nT-60,7,7"))
    assert "Your products" in visit.send(commit="")
    page = visit.client.post(visit.page.request["PATH_INFO"], form_on(visit.page))
    assert page.context["form"].rows[0].errors.keys() == {"kind"}


def test_committing_twice_stores_once(shop, visit):
    visit.upload(("log.csv", HEAD + HIGH))
    sent = {"revision": visit.staged.revision, "commit": ""}
    for _ in range(2):
        visit.client.post(shop.url("import-answers", visit.staged.pk), sent)
    assert Usage.current(shop).count() == 1


def test_problems_download_beside_their_rows(shop, visit):
    visit.upload(("log.csv", HEAD + HIGH + "2025-03-03,Booth 1,High,=1+1,gal"))
    book = openpyxl.load_workbook(io.BytesIO(visit.client.get(shop.url("import-problems", visit.staged.pk)).getvalue()))
    last = book.active[3]
    assert [cell.value for cell in last[2:5]] == [3, "amount", "'=1+1' is not a number"]
    assert (last[8].value, last[8].data_type) == ("=1+1", "s")


def test_what_is_no_table_says_so_and_can_be_discarded(shop, visit):
    assert "is a PDF" in visit.upload(("log.xlsx", b"%PDF-1.4"))
    folder = visit.staged.folder
    visit.void("")
    assert not Import.of(shop).exists()
    assert not folder.exists()


def test_an_import_that_a_crash_left_half_written_can_be_discarded(shop, visit):
    visit.upload(("log.csv", HEAD + HIGH))
    draft = Draft(facility=shop, actor=plants.MANAGER, summary="Imported log.csv")
    Import.of(shop).update(event_number=draft.event.pk)
    visit.void("")
    assert not Import.of(shop).exists()
    assert not Event.of(shop).filter(sequence=None).exists()


def test_a_record_set_s_files_go_up_together(facility, manager, signed_in):
    visit = Visit(signed_in(manager), facility)
    visit.upload(*((file.name, file.read_bytes()) for file in (MESSY / "workbook").iterdir()))
    visit.send(commit="")
    assert Usage.current(facility).count() == 7


def test_the_filled_in_template_imports(shop, visit):
    template = visit.client.get(shop.url("import-template", "record-set", "xlsx")).getvalue()
    book, out = openpyxl.load_workbook(io.BytesIO(template)), io.BytesIO()
    book["usage"].append(["2025-03-03", "Booth 1", "Low", 2, "gal"])
    book.save(out)
    assert "Import 1 row" in visit.upload(("filled.xlsx", out.getvalue()))


def test_only_managers_import_and_others_see_only_what_is_on_record(shop, visit, regulator, outsider, signed_in):
    visit.upload(("log.csv", HEAD + HIGH))
    page, reader = shop.url("import", visit.staged.pk), signed_in(regulator)
    assert [reader.get(url).status_code for url in (shop.url("imports"), page)] == [403, 404]
    visit.send(commit="")
    origin = shop.url("import-origin", Usage.current(shop).get().event_id)
    assert reader.get(origin, follow=True).redirect_chain == [(page, 302)]
    assert reader.post(shop.url("import-withdraw", visit.staged.pk), {"reason": "x"}).status_code == 403
    assert signed_in(outsider).get(page).status_code == 404


def test_a_messy_workbook_in_the_browser(page, shop, manager, tmp_path):
    book = openpyxl.Workbook()
    for month, rows in {
        "March 2025": [["Low", 2, None, "1 1/2"], ["Hi-gh", None, 4]],
        "April 2025": [["Low", 1]],
    }.items():
        sheet = book.create_sheet(month)
        for row in [["Booth 1 paint log"], [], ["Product", 1, 2, 3], *rows, ["Total", 2, 4, 1.5]]:
            sheet.append(row)
    book.save(tmp_path / "paint log.xlsx")
    sign_in(page, manager)
    page.goto(shop.url("imports"))
    page.get_by_label("File", exact=True).set_input_files(tmp_path / "paint log.xlsx")
    page.get_by_role("button", name="Read it").click()
    page.get_by_label("What unit").select_option("gal")
    page.get_by_label("“Hi-gh” is").select_option("High")
    expect(page.locator("#standing")).to_contain_text("Ready")
    assert "2025-03-02" in page.get_by_role("region", name="Verdicts that would change").inner_text()
    page.get_by_role("button", name="Import 4 rows").click()
    page.get_by_text("Imported by").wait_for()
    stored = Usage.current(shop).order_by("date")
    assert [(str(use.date), use.material, float(use.amount)) for use in stored] == [
        ("2025-03-01", "Low", 2),
        ("2025-03-02", "High", 4),
        ("2025-03-03", "Low", 1.5),
        ("2025-04-01", "Low", 1),
    ]
