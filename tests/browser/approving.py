from playwright.sync_api import expect


def approve_open_review(page, supervisor):
    """Approve on the review page that `supervisor` has open."""
    page.get_by_role("button", name="Approve and issue").click()
    expect(page.locator(".notice").first).to_contain_text("is issued")


def download_pdf(page):
    """The first PDF that the page offers."""
    with page.expect_download() as download:
        page.locator('a[href$="report.pdf"]').first.click()
    return download.value.path().read_bytes()
