// One row of the bench table, as the `Paper` that `Autosave` saves. It is a whole data sheet:
// the entries that have no cell in the row are held here.
import { Autosave } from "../sheet/autosave.js";

export class Row {
  constructor(element, state, page) {
    Object.assign(this, { element, form: element, held: state.entries, shape: state.shape });
    Object.assign(this, { units: state.units, follows: state.follows, isFinished: state.finished, marks: {} });
    this.inputs = new Map([...element.querySelectorAll(".cell :is(input, select, textarea)")].map((control) => [control.name, control]));
    this.served = { ...this.held, ...Object.fromEntries([...this.inputs.keys()].map((name) => [name, this.held[name] ?? ""])) };
    const { csrfCookie, signIn, store } = page.settings;
    Object.assign(element.dataset, { csrfCookie, signIn, store: `${store}:${element.dataset.sheet}` });
    this.page = page;
    this.showMarks(state.marks);
    this.showDay();
    this.autosave = new Autosave(this, element.querySelector(".row-state"));
  }

  get isBegun() {
    return [...this.inputs.values()].some((control) => control.value && !("repeats" in control.dataset));
  }

  control(name) {
    const row = this;
    return (
      this.inputs.get(name) ?? {
        hasAttribute: () => false,
        get value() {
          return row.held[name] ?? "";
        },
        set value(text) {
          row.held[name] = text;
        },
      }
    );
  }

  entries() {
    return { ...this.held, ...Object.fromEntries([...this.inputs].map(([name, control]) => [name, control.value])) };
  }

  servedEntries() {
    return this.served;
  }

  write(name, text) {
    const control = this.control(name);
    if (control.value === text) return;
    control.value = text;
    this.autosave.changed(name);
  }

  // Whatever was written since `sent` left stays.
  show(answer, sent) {
    const since = Object.entries(this.held).filter(([name, text]) => !this.inputs.has(name) && text !== sent[name]);
    this.held = { ...answer.entries, ...Object.fromEntries(since) };
    this.isFinished = answer.finished;
    this.needsOtherColumns = answer.shape !== this.shape;
    this.element.dataset.balance = this.held["_pick.balance"] ?? "";
    this.element.querySelector(".answer").innerHTML = answer.result;
    this.showMarks(answer.marks);
    this.markStale(false);
  }

  // The words stand in the row's findings, so that a cell's message cannot stretch its column.
  showMarks(marks) {
    this.marks = marks;
    for (const [name, control] of this.inputs) {
      const [tone, words] = marks[name] ?? ["", ""];
      Object.assign(control, { title: words, ariaInvalid: tone === "error" ? "true" : null });
      control.dataset.tone = tone;
      control.nextElementSibling.textContent = tone === "note" ? words : "";
    }
  }

  showDay() {
    this.element.querySelector(".own-day").hidden = this.follows;
  }

  markStale(isStale) {
    this.element.toggleAttribute("data-stale", isStale);
  }
}
