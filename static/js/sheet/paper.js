// The sheet on the page: its entries, and the places where the server's answer goes.
import { isOpenCell } from "./keyboard.js";
import { replaceContents } from "./redrawing.js";

export class Paper {
  constructor(form) {
    this.form = form;
    this.panel = document.getElementById("panel");
    this.showGlance();
    this.openBlocksWithErrors();
  }

  control(name) {
    return this.form.elements.namedItem(name);
  }

  entries() {
    const named = [...this.form.elements].filter((control) => control.name);
    return Object.fromEntries(named.map((control) => [control.name, control.value]));
  }

  // As the server drew them. On a slow connection, typing can begin before this script runs.
  servedEntries() {
    const served = (control) =>
      control.options ? ([...control.options].find((option) => option.defaultSelected)?.value ?? "") : control.defaultValue;
    const named = [...this.form.elements].filter((control) => control.name);
    return Object.fromEntries(named.map((control) => [control.name, served(control)]));
  }

  // `sent` is what the answer is about. Whatever was typed since then stays.
  show(answer, sent) {
    if (answer.form) this.redraw(answer.form, sent);
    for (const mark of this.form.querySelectorAll(".mark-text")) {
      const name = mark.id.slice(2);
      const [tone, words] = answer.marks[name] ?? ["", ""];
      if (mark.textContent !== words) mark.textContent = words;
      mark.dataset.tone = tone;
      const control = document.getElementById(`c-${name}`);
      if (tone === "error") control.setAttribute("aria-invalid", "true");
      else control.removeAttribute("aria-invalid");
      const unit = mark.parentElement.nextElementSibling?.querySelector(":scope.unit > span");
      if (unit) unit.hidden = /[^\d\s]\s*$/.test(control.value);
    }
    for (const output of this.form.querySelectorAll("output")) {
      output.textContent = answer.computed[output.dataset.computed] ?? "";
    }
    this.form.dataset.balance = this.control("_pick.balance")?.value ?? "";
    this.panel.innerHTML = answer.panel;
    this.markStale(false);
    this.openBlocksWithErrors();
  }

  redraw(html, sent) {
    const typedSince = Object.entries(this.entries()).filter(([name, text]) => text !== sent[name]);
    const open = [...this.form.querySelectorAll("details[open]")].map((details) => details.id);
    const { id, selectionStart, selectionEnd } = document.activeElement;
    const hadFocus = this.form.contains(document.activeElement);
    replaceContents(this.form, html, (name) => typedSince.some(([typed]) => typed === name));
    for (const details of open) document.getElementById(details)?.setAttribute("open", "");
    for (const [name, text] of typedSince) {
      const control = this.control(name);
      if (control && !control.readOnly && control.value !== text) control.value = text;
    }
    const focused = hadFocus && document.getElementById(id);
    if (focused && focused !== document.activeElement) {
      focused.focus({ preventScroll: true });
      if (focused.type === "text") focused.setSelectionRange(selectionStart, selectionEnd);
    }
    this.form.dispatchEvent(new CustomEvent("redrawn"));
  }

  // A result that no longer follows from the entries must not look current.
  markStale(isStale) {
    this.panel.parentElement.toggleAttribute("data-stale", isStale);
    this.showGlance(isStale);
  }

  showGlance(isStale = false) {
    const result = this.panel.querySelector(".measured .value") ?? this.panel.querySelector(".verdict .status");
    document.getElementById("glance").textContent = isStale ? "" : (result?.firstChild.textContent ?? "");
  }

  openBlocksWithErrors() {
    for (const control of this.form.querySelectorAll("details:not([open]) [aria-invalid]")) reveal(control);
  }

  goTo(path) {
    const control = this.control(path) ?? [...this.form.elements].find(({ name }) => name.startsWith(`${path}.`));
    if (!control) return;
    reveal(control);
    control.focus();
  }

  // A standard that is still to be picked, or else the first reading.
  goToFirstBlank() {
    if (document.activeElement !== document.body) return;
    const blank = [...this.form.querySelectorAll(".cell :is(input, select)")].filter((control) => !control.value && isOpenCell(control));
    const unpicked = blank.find(({ dataset }) => "expected" in dataset);
    const first = unpicked ?? blank.find((control) => !control.closest(".recorded") && !control.name.endsWith(".time"));
    first?.focus({ preventScroll: matchMedia("(pointer: coarse)").matches });
  }

  goToLastRow(list) {
    const count = Number(this.control(`_rows.${list}`).value);
    const row = this.form.querySelector(`[data-row="${list}.${count - 1}"]`);
    const controls = [...(row?.querySelectorAll("input, select") ?? [])];
    (controls.find(isOpenCell) ?? controls[0])?.focus();
  }
}

export function reveal(control) {
  for (let details = control.closest("details"); details; details = details.parentElement.closest("details")) {
    details.open = true;
  }
}
