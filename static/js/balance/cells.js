// The page's mass cells: which one a reading is for, and moving on from it.
const MASS = "input[data-mass]";
const MOST_CELLS_PASSED = 60;

export class Cells {
  constructor() {
    document.addEventListener("focusin", ({ target }) => {
      if (!target.name || !target.closest("[data-sheet]")) return;
      // A redraw, or coming back to the window, gives the same cell the focus again.
      const place = placeOf(target);
      if (place.name !== this.last?.name || place.sheet !== this.last.sheet) this.last = place;
    });
    document.addEventListener("click", ({ target }) => {
      if (target.matches(MASS)) this.last = placeOf(target);
    });
  }

  // A redrawn sheet has new elements, so a cell is known by its sheet and its name.
  find({ sheet, name }) {
    return [...document.getElementsByName(name)].find((cell) => cell.closest("[data-sheet]")?.dataset.sheet === sheet);
  }

  balanceId() {
    const cell = (this.last && this.find(this.last)) ?? document.querySelector(MASS);
    return cell?.closest("[data-sheet]").dataset.balance ?? "";
  }

  // The mass cell that the cursor is in, or else the next empty one in sight.
  target() {
    const last = this.last && this.find(this.last);
    if (last?.matches(MASS) && !this.last.isDone) return { ...placeOf(last), cursor: this.last };
    const empty = [...document.querySelectorAll(MASS)].filter((cell) => !cell.value && !cell.closest("details:not([open]), [hidden]"));
    const follows = (cell) => last && last.compareDocumentPosition(cell) & Node.DOCUMENT_POSITION_FOLLOWING;
    const cell = empty.find(follows) ?? empty[0];
    return cell && { ...placeOf(cell), cursor: this.last };
  }

  goToTarget() {
    const target = this.target();
    if (target) this.find(target).focus();
  }

  fill(cell, reading, target) {
    cell.value = reading;
    cell.dispatchEvent(new Event("input", { bubbles: true }));
    const { sheet, name } = this.last ?? {};
    if (sheet === target.cursor?.sheet && name === target.cursor?.name) this.moveOn(cell); // or the person has moved on
  }

  // Past cells that have an entry: one press too many must not replace a reading.
  moveOn(cell) {
    cell.focus();
    for (let passed = 0; passed < MOST_CELLS_PASSED; passed++) {
      const from = document.activeElement;
      from.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true, cancelable: true }));
      if (document.activeElement === from || !document.activeElement.value) break;
    }
    if (document.activeElement.value) this.last.isDone = true;
  }
}

function placeOf(cell) {
  const { sheet, balance } = cell.closest("[data-sheet]").dataset;
  return { sheet, balance, name: cell.name, held: cell.value };
}
