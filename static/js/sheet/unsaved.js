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
      .map(([name, text]) => ({ name, place: document.getElementById(`c-${name}`)?.ariaLabel, was: saved[name] ?? "", text }));
    const rows = Object.entries(saved).filter(([name]) => name.startsWith("_rows."));
    this.write(this.key, changes, rows);
  }

  write(key, changes, rows = []) {
    try {
      if (changes.length) localStorage.setItem(key, JSON.stringify({ changes, rows }));
      else localStorage.removeItem(key);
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
  let restored = 0;
  for (const { key, changes, rows } of autosave.store.leftByOtherPages()) {
    const rowsMoved = rows.some(([name, count]) => Number(paper.control(name)?.value ?? 0) < Number(count));
    const left = [];
    for (const change of changes) {
      const control = paper.control(change.name);
      if (control?.value.trim() === change.text.trim()) continue;
      if (control && !control.readOnly && !rowsMoved && control.value === change.was?.trim()) {
        control.value = change.text;
        autosave.changed(change.name);
        restored += 1;
      } else {
        left.push({ ...change, was: null }); // once listed, it never goes back by itself
        conflicts.push({ ...change, key, now: control?.value ?? "" });
      }
    }
    autosave.store.write(key, left);
  }
  if (restored) {
    const count = restored === 1 ? "1 entry that was" : `${restored} entries that were`;
    notice.append(element("div", { textContent: `VolCal put back ${count} typed in this browser and not yet saved.` }));
    notice.hidden = false;
  }
  showConflicts(notice, conflicts, "These were not saved, because the sheet has newer entries:");
}

// On a sheet that can no longer be edited.
export function listUnsaved(notice) {
  const entryOf = (name) => document.getElementById(`m-${name}`)?.previousElementSibling.textContent ?? "";
  const conflicts = new UnsavedStore(notice.dataset.store, "")
    .leftByOtherPages()
    .flatMap(({ key, changes }) => changes.map((change) => ({ ...change, key, now: entryOf(change.name) })))
    .filter(({ text, now }) => text.trim() !== now);
  showConflicts(notice, conflicts, "These were typed in this browser, and not saved before the sheet was locked:");
}

function showConflicts(notice, conflicts, heading) {
  if (!conflicts.length) return;
  const list = element("ul");
  for (const { name, place, text, now } of conflicts) {
    list.append(element("li", { textContent: `${place ?? name}: you typed “${text}”, and the sheet now has “${now}”.` }));
  }
  const dismiss = element("button", { textContent: "Forget these", className: "btn btn-sm btn-outline-primary" });
  dismiss.addEventListener("click", () => {
    conflicts.forEach(({ key }) => localStorage.removeItem(key));
    notice.hidden = true;
  });
  notice.append(element("div", { textContent: heading }), list, dismiss);
  notice.hidden = false;
}

function element(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}
