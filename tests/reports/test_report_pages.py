import io
import zipfile

from facilities.models import Facility
from reports.models import IssuedReport, Output
from tests.browser import sign_in
from tests.plants import add, use
from tests.reports.made import draft, text_of

MARCH = {"start": "2025-03-01", "end": "2025-03-31"}


def downloaded(response):
    return b"".join(response.streaming_content)


def test_a_manager_words_drafts_and_issues_a_report(page, shop, manager):
    use(shop, "2025-03-04", "Low", 3)
    add(shop, "report_schedule", report="missouri", every="month", from_date="2025-03-01", until="2025-03-31")
    sign_in(page, manager)
    page.goto(shop.url("reports"))
    page.get_by_role("link", name="Certification wording").click()
    page.get_by_label("Certification wording").fill("As the permit words it.")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Last year").click()
    assert page.get_by_label("First day").input_value() == f"{shop.today().year - 1}-01-01"
    page.get_by_role("link", name="Missouri coating and control records").click()
    page.get_by_role("button", name="Make the draft").click()
    assert "Compliance cannot yet be stated" in page.locator("main").inner_text()
    page.get_by_label("I have read the draft").check()
    page.get_by_role("button", name="Issue the report").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download PDF").click()
    assert download.value.suggested_filename == "missouri-2025-03-01-to-2025-03-31-revision-1.pdf"
    assert "As the permit words it." in text_of(download.value.path())

    use(shop, "2025-03-05", "High", 3)
    page.reload()
    assert "Added usage entry: 2025-03-05" in page.locator("#state").inner_text()
    page.goto(shop.url("reports"))
    assert "Outdated" in page.locator("main").inner_text() and "Overdue" not in page.locator("main").inner_text()


def test_a_regulator_makes_and_downloads_a_package_and_an_export(shop, regulator, signed_in):
    use(shop, "2025-03-04", "Low", 3)
    client = signed_in(regulator)
    for page, wanted in (("package", "records/usage.csv"), ("export", "usage.csv")):
        assert b"Download zip" in client.post(shop.url(page), MARCH, follow=True).content
        response = client.get(shop.url("output-file", Output.of(shop).latest("id").pk, "zip"))
        assert b"2025-03-04,Booth 1,Low,3" in zipfile.ZipFile(io.BytesIO(downloaded(response))).read(wanted)
    refused = client.post(shop.url("package"), {"start": "2025-03-31", "end": "2025-03-01"})
    assert b"The last day is before the first." in refused.content


def test_only_a_manager_issues_and_an_outsider_sees_nothing(shop, operator, regulator, outsider, signed_in):
    output = draft(shop, *MARCH.values())
    for person in (operator, regulator):
        assert b"Issue the report" not in signed_in(person).get(shop.url("output", output.pk)).content
        assert signed_in(person).post(shop.url("report-issue", output.pk)).status_code == 403
    rival = Facility.objects.get(name="Invented Rival")
    for facility in (shop, rival):
        assert signed_in(outsider).get(facility.url("output-file", output.pk, "pdf")).status_code == 404
        assert signed_in(outsider).post(facility.url("report-issue", output.pk)).status_code == 404
    assert not IssuedReport.everywhere.exists()


def test_issuing_passes_a_checklist_and_a_confirmation(shop, manager, signed_in):
    add(shop, "approvals", subject="rule-applies", rule="mo-5.330", reference="Permit 1")
    use(shop, "2025-03-03", "High", 3)
    output, client = draft(shop, "2025-03-03", "2025-03-05"), signed_in(manager)
    still_open = {item["text"]: item["url"] for item in output.checklist if not item["done"]}
    assert list(still_open) == [
        "1 deviation has no cause or corrective action.",
        "2 working days have a line with no entry.",
        "The report names no permit number.",
        "The report names no responsible official.",
    ]
    assert {client.get(url).status_code for url in still_open.values()} == {200}
    refused = client.post(shop.url("report-issue", output.pk)).content
    assert b"with 4 items still open" in refused and b"Check the box" in refused and b"have changed" not in refused
    assert not IssuedReport.everywhere.exists()
    client.post(shop.url("report-issue", output.pk), {"confirmed": "on"})
    assert IssuedReport.everywhere.count() == 1
