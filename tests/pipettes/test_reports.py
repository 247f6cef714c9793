from apps.assurance.histories.item_history import item_history
from apps.demo.samples.pipettes import add_pipette, begun_sheet, simulated_readings
from apps.reports.layout import blocks_of
from tests.pages import pdf_pages


def filled(lab, item, job, stage="", error_of=lambda _: 0.001):
    sheet = lab.retype(begun_sheet(lab, item, job), {"_stage": stage})
    return lab.retype(sheet, simulated_readings(sheet.entries, error_of))


def test_as_found_and_as_left_stand_on_one_report(lab):
    item = add_pipette(lab, "1", "1000 µL")
    job = lab.add_job(item)
    found = filled(lab, item, job, "as-found", lambda _: 0.0095)
    report = lab.issue(found, filled(lab, item, job, "as-left"))
    text = " ".join(pdf_pages(report.pdf))
    assert "As found As left" in text and "Conformity Fail Pass" in text
    (plot,) = blocks_of(report.content)[0].plots()
    assert [series["label"] for series in plot["series"]] == ["As found", "As left"]
    assert "by the method of ISO 8655-6" in text
    assert "± 8 µL systematic and 3 µL random" in text
    assert "Sample Works standard, 1000 µL" in text
    assert "had not checked the limits" in text


def test_each_channel_has_its_own_history(lab):
    item = add_pipette(lab, "1", "300 µL", channels=12)
    report = lab.issue(filled(lab, item, lab.add_job(item)))
    assert len(pdf_pages(report.pdf)) <= 3
    captions = [history.table.caption for history in item_history(item)]
    assert len(set(captions)) == 36
    assert "Mean volume, 30 µL, channel 12" in captions


def test_a_second_report_holds_each_channel_against_the_first_in_one_table(lab):
    item = add_pipette(lab, "1", "300 µL", channels=4)
    earlier = filled(lab, item, lab.add_job(item))
    first = lab.issue(lab.retype(earlier, {"_date": lab.days_ago(5).isoformat()}))
    second = lab.issue(filled(lab, item, lab.add_job(item)))
    text = " ".join(pdf_pages(second.pdf))
    assert "Each result against the one before" in text
    assert text.count(first.number) == 4 * 3
