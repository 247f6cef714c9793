from playwright.sync_api import expect


def cell(page, path):
    return page.locator(f'[name="{path}"]')


def unfolded(page, path):
    """A cell of a block that may be folded into a line."""
    folded = page.locator(f'details:not([open]):has([name="{path}"]) > summary')
    if folded.count():
        folded.click()
    return cell(page, path)


def wait_until_saved(page):
    expect(page.locator("#save-state")).to_contain_text("Saved at")


def submit_sheet(page, reason="Explained for the test."):
    page.get_by_role("link", name="Submit…").click()
    page.wait_for_url("**/submit/")
    for box in page.locator("textarea[name^=reason-]").all():
        box.fill(reason)
    page.get_by_role("button", name="Submit for approval").click()
    expect(page.locator(".notice").first).to_contain_text("is submitted")
