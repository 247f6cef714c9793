// The record of each captured reading stays in the browser until the server has it.
const RETRY_MS = 3000;
const TIMEOUT_MS = 20000;
const MOST_AT_ONCE = 200;

export class Outbox {
  constructor(settings, complain) {
    Object.assign(this, { settings, complain });
    this.prefix = `${settings.csrfCookie}:captures:${settings.person}:`;
    this.unstored = new Map(); // where the browser allows no storage
    addEventListener("online", () => this.flush());
    addEventListener("beforeunload", (event) => this.unstored.size && event.preventDefault());
    document.addEventListener("click", (event) => this.holdBack(event), { capture: true });
    this.flush();
  }

  add(sheet, capture) {
    const kept = { ...capture, sheet, key: newKey(), taken_at: new Date().toISOString() };
    try {
      localStorage.setItem(this.prefix + kept.key, JSON.stringify(kept));
    } catch {
      this.unstored.set(kept.key, kept);
    }
    this.flush();
  }

  waiting() {
    const found = [...this.unstored.values()];
    try {
      for (const key of Object.keys(localStorage)) {
        if (key.startsWith(this.prefix)) found.push(JSON.parse(localStorage.getItem(key)));
      }
    } catch {
      // Those in memory are all that there are.
    }
    return found.filter(Boolean).sort((one, other) => one.taken_at.localeCompare(other.taken_at));
  }

  forget({ key }) {
    if (!this.unstored.delete(key)) localStorage.removeItem(this.prefix + key);
  }

  // Removing a row renumbers the cells, and submitting fixes the findings. Both wait for these.
  async holdBack(event) {
    const control = event.target.closest('[data-action^="remove:"], a[href*="/submit/"], [data-submits]');
    if (!control || !this.waiting().length) return;
    event.preventDefault();
    event.stopPropagation();
    if (await this.flush()) control.click();
    else this.complain("This has to wait until the server has the balance's last readings. They are kept in this browser.");
  }

  // Resolves to whether the server now has everything.
  flush() {
    clearTimeout(this.timer);
    this.sending ??= this.sendAll().then((isDone) => {
      this.sending = null;
      if (this.waiting().length) this.timer = setTimeout(() => this.flush(), isDone ? 0 : RETRY_MS);
      return isDone;
    });
    return this.sending;
  }

  async sendAll() {
    for (let waiting; (waiting = this.waiting()).length; ) {
      const captures = waiting.filter(({ sheet }) => sheet === waiting[0].sheet).slice(0, MOST_AT_ONCE);
      const refused = await this.post(waiting[0].sheet, captures);
      if (!refused) return false;
      captures.forEach((capture) => this.forget(capture));
      if (refused.length) this.complain(`Readings from the balance count as typed on sheet ${waiting[0].sheet}. ${refused[0]}`);
    }
    return true;
  }

  // Resolves to the server's reasons against any of them, or to nothing if it has not seen them.
  async post(sheet, captures) {
    const cookie = document.cookie.split("; ").find((pair) => pair.startsWith(`${this.settings.csrfCookie}=`));
    try {
      const response = await fetch(this.settings.address.replace("/0/", `/${sheet}/`), {
        method: "POST",
        headers: { Accept: "application/json", "Content-Type": "application/json", "X-CSRFToken": cookie?.split("=")[1] ?? "" },
        body: JSON.stringify({ captures }),
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      return (await response.json()).refused;
    } catch {
      return null;
    }
  }
}

function newKey() {
  return [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}
