// Fills an item's blank facts with what VolCal can tell, until a person types over them.
export const guide = JSON.parse(document.getElementById("item-guide").textContent);
const SOURCES = ["kind", "maker", "model", "nominal", "material", "accuracy_class"];

export class Facts {
  // `control(name)` finds a field. `mark(control, origin)` says where its value is from.
  constructor(control, mark) {
    this.control = control;
    this.mark = mark;
    this.offered = new Map();
    this.declined = new Set();
    this.asked = 0;
  }

  belongs(name) {
    return !guide.varying.includes(name) || Boolean(guide.facts[this.control("kind").value]?.includes(name));
  }

  // Call it when a person has changed the field `name`.
  changed(name) {
    if (this.offered.delete(name)) {
      this.mark(this.control(name), "");
      if (!this.control(name).value) this.declined.add(name);
    }
    if (SOURCES.includes(name)) this.asking = this.ask();
  }

  async ask() {
    const turn = ++this.asked;
    await null; // a pasted row changes several fields at once, and asks once
    if (turn !== this.asked) return;
    const typed = SOURCES.map((name) => [name, this.offered.has(name) ? "" : (this.control(name)?.value ?? "")]);
    const response = await fetch(`${guide.offers}?${new URLSearchParams(typed)}`).catch(() => null);
    if (!response?.ok || response.redirected) return;
    const offers = await response.json();
    if (turn !== this.asked) return;
    for (const name of new Set([...Object.keys(offers), ...this.offered.keys()])) {
      const control = this.control(name);
      const isFree = control && (!control.value || control.value === this.offered.get(name));
      if (!isFree || this.declined.has(name)) continue;
      const [text, origin] = offers[name] ?? ["", ""];
      control.value = text;
      if (control === document.activeElement) control.select?.(); // so that typing replaces it
      if (text) this.offered.set(name, text);
      else this.offered.delete(name);
      this.mark(control, origin);
    }
  }
}

export function offerClasses(list, kind) {
  list.replaceChildren(...(guide.classes[kind] ?? []).map((name) => new Option("", name)));
}
