// Sends the entries to the server, one request at a time, until it has them all.
import { UnsavedStore } from "./unsaved.js";

const PAUSE_MS = 300;
const RETRY_MS = 3000;
const TIMEOUT_MS = 20000;
const MOVES_OTHER_CELLS = /^(_pick\.|_unit\.|_date$)|\.id$/;

export class Autosave {
  constructor(paper, stateLine) {
    this.paper = paper;
    this.stateLine = stateLine;
    this.settings = paper.form.dataset;
    this.version = Number(this.settings.version);
    this.tab = [...crypto.getRandomValues(new Uint32Array(3))].join("-");
    this.store = new UnsavedStore(this.settings.store, this.tab);
    this.saved = paper.servedEntries();
    this.sequence = 0;
    this.actions = [];
    this.hasChanges = false;
    this.needsRedraw = false;
    this.isRefused = false;
    addEventListener("online", () => this.flush());
    addEventListener("beforeunload", (event) => {
      if (this.isBehind && !this.store.works) event.preventDefault();
    });
    document.addEventListener("visibilitychange", () => this.flush());
    for (const [name, text] of Object.entries(paper.entries())) {
      if (text !== (this.saved[name] ?? "").replace(/\r\n?/g, "\n")) this.changed(name);
    }
  }

  get isBehind() {
    return this.hasChanges || this.actions.length > 0 || Boolean(this.sending);
  }

  changed(name) {
    this.hasChanges = true;
    this.needsRedraw ||= MOVES_OTHER_CELLS.test(name) || Boolean(this.paper.control(name)?.hasAttribute("data-redraws"));
    this.store.keep(this.saved, this.paper.entries());
    if (this.stateLine.dataset.tone !== "failed") this.say("saving", "Saving…");
    this.later(PAUSE_MS);
  }

  // "add:<list>", "remove:<row>", "recopy" or "copy-item". Resolves to whether it was carried out.
  act(action) {
    // A removal renumbers the rows, so it cannot wait in line behind readings still to be typed.
    if (action.startsWith("remove:")) this.paper.form.inert = true;
    this.actions.push(action);
    return this.flush();
  }

  later(delay) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.flush(), delay);
  }

  // Resolves to whether the server now has everything.
  flush() {
    this.sending ??= this.sendAll().finally(() => {
      this.sending = null;
      this.paper.form.inert = false;
    });
    return this.sending;
  }

  async sendAll() {
    while (this.hasChanges || this.actions.length) {
      if (this.isRefused || !(await this.sendOnce())) {
        this.hasChanges = true;
        this.actions = this.actions.filter((action) => !action.startsWith("remove:"));
        this.paper.markStale(true);
        return false;
      }
    }
    return true;
  }

  async sendOnce() {
    const entries = this.paper.entries();
    const [action = ""] = this.actions;
    const redraw = this.needsRedraw;
    this.hasChanges = this.needsRedraw = false;
    const { status, answer } = await this.post({
      entries, action, redraw, version: this.version, tab: this.tab, sequence: ++this.sequence,
    });
    if (status !== 200) {
      this.needsRedraw ||= redraw;
      this.explain(status, answer);
      return false;
    }
    if (action) this.actions.shift();
    this.version = answer.version;
    const typedSince = Object.entries(this.paper.entries()).filter(([name, text]) => text !== entries[name]);
    const wasOnButton = document.activeElement.dataset.action === action;
    this.paper.show(answer, entries);
    if (action.startsWith("add:") && wasOnButton) this.paper.goToLastRow(action.slice(4));
    const shown = this.paper.entries();
    this.saved = { ...shown, ...Object.fromEntries(typedSince.map(([name]) => [name, entries[name]])) };
    this.store.keep(this.saved, shown);
    if (!this.hasChanges) this.say("saved", `Saved at ${new Date().toLocaleTimeString()}.`);
    return true;
  }

  async post(body) {
    const cookie = document.cookie.split("; ").find((pair) => pair.startsWith(`${this.settings.csrfCookie}=`));
    try {
      const response = await fetch(this.settings.save, {
        method: "POST",
        headers: { Accept: "application/json", "Content-Type": "application/json", "X-CSRFToken": cookie?.split("=")[1] ?? "" },
        body: JSON.stringify(body),
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      return { status: response.status, answer: await (response.ok ? response.json() : response.json().catch(() => ({}))) };
    } catch {
      return { status: 0, answer: {} };
    }
  }

  explain(status, answer) {
    const kept = this.store.works ? "What you type is kept in this browser." : "Keep this page open.";
    if (status === 409) {
      this.isRefused = true;
      this.say("failed", `Not saved. ${answer.message} ${kept} `, ["Show the newer sheet", location.pathname]);
    } else if (status === 400) {
      this.actions = [];
      this.say("failed", `Not saved. ${answer.message ?? "The sheet is too large."}`);
    } else if ([401, 403, 404].includes(status)) {
      this.say("failed", `Not saved: your login has ended. ${kept} `, ["Sign in again", this.settings.signIn, "_blank"]);
      this.later(RETRY_MS);
    } else {
      this.say("failed", `Not saved: the server does not answer. ${kept} VolCal keeps trying.`);
      this.later(RETRY_MS);
    }
  }

  say(tone, words, link) {
    if (this.stateLine.firstChild?.textContent === words) return;
    this.stateLine.dataset.tone = tone;
    this.stateLine.textContent = words;
    if (link) {
      const [textContent, href, target = ""] = link;
      this.stateLine.append(Object.assign(document.createElement("a"), { textContent, href, target }));
    }
  }
}
