"""A person at a browser, whose pages and entries are counted."""

from collections import Counter

from playwright.sync_api import expect


class Worker:
    """Each entry states a fact. A fact that has to be entered again is a value typed twice."""

    def __init__(self, page):
        self.page, self.pages, self.facts = page, [], Counter()
        page.on("load", lambda _: self.pages.append(page.url))

    def begin_again(self):
        self.pages.clear()
        self.facts.clear()

    @property
    def entries(self):
        return self.facts.total()

    @property
    def repeats(self):
        return sorted(fact for fact, count in self.facts.items() if count > 1)

    def enter(self, control, text, fact):
        if control.evaluate("control => control.tagName") == "SELECT":
            choice = control.locator("option").filter(has_text=text).first
            control.select_option(choice.get_attribute("value"))
        else:
            control.fill(text)
        self.facts[fact] += 1

    def fill(self, values, about=""):
        for name, text in values.items():
            self.enter(self.page.locator(f'[name="{name}"]'), text, f"{about} {name}".strip())

    def follow(self, name, role="link", within=None):
        with self.page.expect_event("load"):
            (within or self.page).get_by_role(role, name=name).first.click()

    def press(self, name, within=None):
        self.follow(name, "button", within)

    def download(self, name):
        """It counts as a page, whether the browser would show it or save it."""
        url = self.page.get_by_role("link", name=name).first.evaluate("link => link.href")
        self.pages.append(url)
        content = self.page.request.get(url, timeout=120_000).body()
        assert content.startswith(b"%PDF"), url
        return content

    def walk(self, answer):
        """Press Enter from cell to cell. `answer(name, item)` gives a blank one's text and fact."""
        keyboard, seen = self.page.keyboard, set()
        while (where := tuple(self.page.evaluate(_WHERE))) not in seen:
            seen.add(where)
            _, name, item, is_blank = where
            if is_blank and (found := answer(name, item)):
                self.enter(self.page.locator(":focus"), *found)
                seen.add((*where[:3], False))
            keyboard.press("Enter")

    def wait_for_rows(self, count):
        finished = f"All changes are saved. {count} of"
        expect(self.page.locator("#save-state")).to_contain_text(finished)


# The cursor's table, cell and item, and whether the cell is blank.
_WHERE = """() => {
  const control = document.activeElement;
  const table = control.closest(".bench-table")?.querySelector("h2").firstChild.data.trim();
  const row = control.closest("tr[data-sheet]");
  const item = row?.querySelector("a").text ?? table;
  return [row?.dataset.sheet ?? table, control.name, item, !control.value];
}"""
