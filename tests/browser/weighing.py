"""A page with a simulated balance on its serial port."""

from pathlib import Path

from playwright.sync_api import expect

SERIAL = "0021002593"


class Bench:
    def __init__(self, page):
        self.page = page
        self.message, self.weight = (page.locator(f"#balance-{n}") for n in ("message", "weight"))

    @classmethod
    def wired(cls, page, model="mt-sics"):
        page.context.add_init_script(path=Path(__file__).with_name("simulated_balance.js"))
        page.goto("/search/")
        bench = cls(page)
        bench.put_on_the_cable(model)
        return bench

    def put_on_the_cable(self, model, serial=SERIAL):
        kept = {"simulated-model": model, "simulated-serial": serial}
        self.page.evaluate("kept => void Object.assign(localStorage, kept)", kept)

    def connect(self):
        self.page.locator("#balance-connect").click()
        self.says("is connected")

    def set(self, **changes):
        self.page.evaluate("changes => bench.set(changes)", changes)

    def says(self, words):
        expect(self.message).to_contain_text(words)

    def weigh(self, grams, key="F9"):
        self.set(load=grams, state="stable")
        self.page.keyboard.press(key)
        # Polled at each frame: `expect` waits longer and longer between its looks.
        self.page.wait_for_function(
            "words => document.getElementById('balance-message').textContent.startsWith(words)",
            arg=f"{grams} g is in",
        )
