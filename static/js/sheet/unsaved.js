// Entries that the server does not have yet stay in the browser, through a reload or a crash.
export class UnsavedStore {
  constructor(sheet, tab) {
    this.prefix = `${sheet}:`;
    this.key = this.prefix + tab;
    this.works = true;
  }

  // For each cell that differs: what the server had, and what was typed.
  keep(saved, typed) {
    const changes = Object.entries(typed)
      .filter(([name, text]) => text !== (saved[name] ?? ""))
      .map(([name, text]) => ({ name, was: saved[name] ?? "", text }));
    const rows = Object.entries(saved).filter(([name]) => name.startsWith("_rows."));
    try {
      if (changes.length) localStorage.setItem(this.key, JSON.stringify({ changes, rows }));
      else localStorage.removeItem(this.key);
    } catch {
      this.works = false;
    }
  }

  leftByOtherPages() {
    try {
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(this.prefix) && key !== this.key);
      return keys.map((key) => ({ key, ...JSON.parse(localStorage.getItem(key)) }));
    } catch {
      return [];
    }
  }
}

// An entry goes back only into a cell that nobody has changed since. The others are listed.
export function recoverUnsaved(paper, autosave, notice) {
  const conflicts = [];
  const keysWithConflicts = [];
  let restored = 0;
  for (const { key, changes, rows } of autosave.store.leftByOtherPages()) {
    const rowsMoved = rows.some(([name, count]) => Number(paper.control(name)?.value ?? 0) < Number(count));
    const conflictsBefore = conflicts.length;
    for (const { name, was, text } of changes) {
      const control = paper.control(name);
      if (control?.value.trim() === text.trim()) continue;
      if (control && !control.readOnly && !rowsMoved && control.value === was.trim()) {
        control.value = text;
        autosave.changed(name);
        restored += 1;
      } else {
        const place = control?.getAttribute("aria-label") ?? name;
        conflicts.push(`${place}: you typed “${text}”, and the sheet now has “${control?.value ?? ""}”.`);
      }
    }
    if (conflicts.length > conflictsBefore) keysWithConflicts.push(key);
    else localStorage.removeItem(key);
  }
  if (restored || conflicts.length) showNotice(notice, restored, conflicts, keysWithConflicts);
}

function showNotice(notice, restored, conflicts, keys) {
  const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
  if (restored) {
    const count = restored === 1 ? "1 entry that was" : `${restored} entries that were`;
    notice.append(element("div", { textContent: `VolCal put back ${count} typed in this browser and not yet saved.` }));
  }
  if (conflicts.length) {
    const list = element("ul");
    list.append(...conflicts.map((textContent) => element("li", { textContent })));
    const dismiss = element("button", { textContent: "Forget these", className: "btn btn-sm btn-outline-primary" });
    dismiss.addEventListener("click", () => {
      keys.forEach((key) => localStorage.removeItem(key));
      notice.hidden = true;
    });
    notice.append(element("div", { textContent: "These were not saved, because the sheet has newer entries:" }), list, dismiss);
  }
  notice.hidden = false;
}
