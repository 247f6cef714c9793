import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse


@pytest.mark.parametrize(
    "words", ["321", "T-1001", "po-4401", "example instruments", "S-{year}-0001"]
)
def test_one_box_finds_a_report_by_any_reference(lab, flask_sheet, client_of, words):
    report = lab.issue(flask_sheet)
    page = client_of(lab.technician).get("/search/", {"q": words.format(year=lab.today.year)})
    assert f'href="{report.get_absolute_url()}"' in page.text


def test_a_list_is_searched_filtered_and_paged(lab, client_of):
    for number in range(52):
        lab.add_item("buret" if number else "flask", f"X{number:03}", nominal="50 mL")
    client = client_of(lab.technician)

    def serials(**query):
        rows = client.get("/items/", query).context["table"].paginated_rows
        return [row.record.serial for row in rows]

    assert serials(q="x007 example") == ["X007"]
    assert serials(kind="flask") == ["X000"]
    assert serials(sort="serial", page=2) == ["X050", "X051"]
    assert "Nothing matches" in client.get("/items/", {"q": "%\0'"}).text


def test_no_page_makes_more_queries_for_more_records(lab, flask_sheet, client_of):
    client = client_of(lab.supervisor)
    item = flask_sheet.item
    urls = [
        reverse(name)
        for name in ("home", "sheets", "reports", "items", "jobs", "standards", "history")
    ]
    urls += [
        record.get_absolute_url() for record in (item, flask_sheet.job, lab.customer, flask_sheet)
    ]
    urls.append("/search/?q=flask")

    def add_work(number):
        document = lab.example("glassware/sop14-as-printed")
        other = lab.add_item("flask", f"N{number}", document)
        lab.add_standard("balance", f"N{number}", {"expanded_uncertainty": "1 mg", "k": "2"})
        lab.issue(lab.draft(document, item, flask_sheet.job))
        lab.submit(lab.draft(document, other, lab.add_job(other)))

    def count(url):
        with CaptureQueriesContext(connection) as queries:
            assert client.get(url).status_code == 200
        # The idle timeout saves the session once a minute, whatever the page.
        return sum(not any(w in q["sql"] for w in ("django_session", "SAVEPOINT")) for q in queries)

    add_work(0)
    before = {url: count(url) for url in urls}
    add_work(1)
    add_work(2)
    assert {url: count(url) for url in urls} == before


@pytest.mark.parametrize("order", ["customer", "-customer", "maker"])
def test_the_pages_of_a_sorted_list_hold_each_row_once(lab, client_of, monkeypatch, order):
    monkeypatch.setattr("apps.records.lists.PAGE_SIZE", 3)
    owners = [lab.add_customer("Zeta"), None, lab.add_customer("Alpha")]
    for number in range(14):
        lab.add_item("flask", f"F{number}", nominal="1 L", customer=owners[number % 3])
    client, rows = client_of(lab.technician), []
    for page in range(1, 6):
        table = client.get("/items/", {"sort": order, "page": page}).context["table"]
        rows += [row.record for row in table.page.object_list]
    assert len({item.pk for item in rows}) == len(rows) == 14
    initials = "".join(item.customer.name[0] if item.customer else "-" for item in rows)
    if order != "maker":
        assert initials == "AAAAZZZZZ-----"[:: -1 if order.startswith("-") else 1]
