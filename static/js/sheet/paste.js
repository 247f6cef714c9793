// A block of cells from a spreadsheet lands as it looks, from the cell that has the cursor.
// It lands whole or not at all: a reading in the wrong cell is worse than none.
const FIELD = /(?:"((?:[^"]|"")*)"(?=[\t\n]|$)|([^\t\n]*))([\t\n]|$)/g;
const BALANCE_LINE_WITH_TABS = /^(ST|US|OL|QT)\t[^\n]*$/;

export class DoesNotFit extends Error {}

export function acceptBlocks(filler) {
  filler.paper.form.addEventListener("paste", async (event) => {
    const start = event.target.closest?.(".cell :is(input, select)");
    const text = event.clipboardData.getData("text/plain").replace(/\r\n?/g, "\n").replace(/\n+$/, "");
    if (!start || !/[\t\n]/.test(text) || BALANCE_LINE_WITH_TABS.test(text)) return;
    event.preventDefault();
    try {
      await paste(blockOf(text), start, filler);
    } catch (error) {
      if (!(error instanceof DoesNotFit)) throw error;
      filler.say(`Nothing was pasted. ${error.message}`, { tone: "error" });
    }
  });
}

export function blockOf(text) {
  const block = [[]];
  for (const [, quoted, plain, end] of text.matchAll(FIELD)) {
    block.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).replace(/\s+/g, " ").trim());
    if (!end) break;
    if (end === "\n") block.push([]);
  }
  return block;
}

// The rows of the list that holds `start`, each as its cells. Outside a list there is one row.
function layoutAt(start) {
  const list = start.closest("[data-list]");
  const isOwn = (element) => element.closest("[data-list]") === list && !element.closest("details:not([open])");
  const cellsOf = (row) => [...row.querySelectorAll(".cell")].filter(isOwn).map((cell) => cell.querySelector("input, select, textarea"));
  if (!list?.matches("table, .columns, .side-by-side")) return { rows: [cellsOf(start.closest(".block"))] };
  const rows = [...list.querySelectorAll("[data-row]")].filter(isOwn).map(cellsOf);
  return { rows, path: list.dataset.list, rowsGoDown: list.matches("table") };
}

async function paste(block, start, filler) {
  const { rows, path, rowsGoDown } = layoutAt(start);
  const lines = rowsGoDown || (!path && block.length === 1) ? block : transposed(block);
  while (lines.length && !lines.at(-1).some(Boolean)) lines.pop();
  const firstRow = rows.findIndex((cells) => cells.includes(start));
  const firstCell = rows[firstRow].indexOf(start);
  const needed = firstRow + lines.length;
  if (needed > rows.length) refuseUnlessItGrows(needed, path, filler);

  const values = new Map();
  lines.forEach((line, offset) => {
    const row = firstRow + offset;
    const model = Math.min(row, rows.length - 1);
    line.forEach((text, index) => {
      const control = rows[model][firstCell + index];
      if (control && !(control.readOnly && row === model)) {
        values.set(renumbered(control.name, path, model, row), valueFor(control, text));
      } else if (text && text !== control?.value) {
        throw new DoesNotFit(`“${text}” would land ${control === undefined ? "outside the grid" : "on a cell that VolCal fills"}.`);
      }
    });
  });
  if (!values.size) return;

  const blanks = needed > rows.length ? await newRows(path, rows.length, needed, filler) : [];
  const before = filler.write(new Map([...blanks, ...values]));
  for (const [name, value] of blanks) before.set(name, value);
  const added = needed > rows.length ? `, and lengthened the list to ${needed}` : "";
  filler.say(`Pasted ${values.size} ${values.size === 1 ? "cell" : "cells"}${added}.`, { before });
}

function transposed(block) {
  const width = block.reduce((widest, line) => Math.max(widest, line.length), 0);
  return Array.from({ length: width }, (_, index) => block.map((line) => line[index] ?? ""));
}

function refuseUnlessItGrows(needed, path, filler) {
  const { maxRows } = filler.place.dataset;
  if (!path) throw new DoesNotFit("These cells take one column or one row of values.");
  if (!filler.paper.control(`_rows.${path}`)) throw new DoesNotFit("The block is longer than this grid.");
  if (needed > Number(maxRows)) throw new DoesNotFit(`A list may have at most ${maxRows} rows.`);
}

// The server adds the first new row, since it knows what a new row starts with. The rest copy it.
async function newRows(path, first, needed, { paper, autosave }) {
  const action = `add:${path}`;
  if (!(await autosave.act(action))) {
    autosave.actions = autosave.actions.filter((waiting) => waiting !== action);
    throw new DoesNotFit("The block needs more rows, and they can be added only while the sheet saves.");
  }
  const model = Object.entries(paper.entries()).filter(([name]) => renumbered(name, path, first, -1) !== name);
  const entries = [[`_rows.${path}`, String(needed)]];
  for (let row = first; row < needed; row += 1) {
    entries.push(...model.map(([name, value]) => [renumbered(name, path, first, row), value]));
  }
  return entries;
}

function renumbered(name, path, from, to) {
  const [, kind = "", rest] = name.match(/^(_pick\.|_rows\.)?(.*)$/);
  const row = `${path}.${from}`;
  return rest === row || rest.startsWith(`${row}.`) ? `${kind}${path}.${to}${rest.slice(row.length)}` : name;
}

export function valueFor(control, text) {
  if (control.type === "date" && text && !isIsoDate(text)) throw new DoesNotFit(`Write the date “${text}” as in 2024-03-25.`);
  if (!control.options) return text;
  const names = (option) => [option.text, option.text.split(" · ")[0], ...(control.name.startsWith("_pick.") ? [] : [option.value])];
  const find = (fold) => [...control.options].filter((option) => names(option).some((name) => fold(name) === fold(text)));
  const exact = find(String);
  const found = exact.length ? exact : find((name) => name.toLowerCase());
  if (found.length !== 1) throw new DoesNotFit(`“${text}” is not a choice for ${control.getAttribute("aria-label")}.`);
  return found[0].value;
}

function isIsoDate(text) {
  return Object.assign(document.createElement("input"), { type: "date", value: text }).value === text;
}
