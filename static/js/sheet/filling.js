// Puts values into cells for the technician, says so, and can take them back.
export class Filler {
  constructor(paper, autosave, place) {
    this.paper = paper;
    this.autosave = autosave;
    this.place = place;
    // After these, taking back would undo newer work, or find other rows under the old names.
    paper.form.addEventListener("input", () => this.dismiss());
    paper.form.addEventListener("click", ({ target }) => target.closest("[data-action]") && this.dismiss());
  }

  // `values` maps names to text. A name with no cell yet makes the server add the cell's row.
  write(values) {
    const before = new Map();
    for (const [name, value] of values) {
      const control = this.paper.control(name) ?? this.standIn(name);
      before.set(name, control.value);
      control.value = value;
      this.autosave.needsRedraw ||= control.type === "hidden";
    }
    const names = [...values.keys()];
    this.autosave.changed(names.find((name) => name.startsWith("_pick.") || name.startsWith("_unit.") || name === "_date") ?? names[0]);
    return before;
  }

  standIn(name) {
    return this.paper.form.appendChild(Object.assign(document.createElement("input"), { type: "hidden", name }));
  }

  say(words, { tone = "info", before } = {}) {
    const notice = Object.assign(document.createElement("div"), { className: "notice", textContent: words });
    notice.dataset.tone = tone;
    if (before) notice.append(button("Undo", () => (this.write(before), this.dismiss())));
    notice.append(button("Close", () => this.dismiss()));
    this.place.replaceChildren(notice);
  }

  dismiss() {
    this.place.replaceChildren();
  }
}

export function button(textContent, onclick) {
  const className = "btn btn-sm btn-outline-primary";
  return Object.assign(document.createElement("button"), { type: "button", className, textContent, onclick });
}
