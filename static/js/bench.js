// The bench table: each row saves itself as a data sheet, and takes the date and room from the top.
import { Row } from "./bench/row.js";
import { waitForSaves } from "./sheet/leaving.js";
import { isOpenCell } from "./sheet/keyboard.js";
import { blockOf } from "./sheet/paste.js";
import { suitFingers } from "./sheet/touch.js";
import { recoverUnsaved } from "./sheet/unsaved.js";

const bench = document.getElementById("bench");
const order = document.getElementById("order");
const stateLine = document.getElementById("save-state");
const states = JSON.parse(document.getElementById("rows").textContent);
const day = [...bench.querySelectorAll("#day .cell input")];
const rows = [...bench.querySelectorAll("tr[data-sheet]")].map((element) => new Row(element, states[element.dataset.sheet], { settings: bench.dataset }));
const rowsIn = (element) => rows.filter((row) => element.contains(row.element));
const all = {
  get isBehind() {
    return rows.some((row) => row.autosave.isBehind);
  },
  flush: async () => (await Promise.all(rows.map((row) => row.autosave.flush()))).every(Boolean),
};

function takeTheDay(row) {
  for (const control of day.filter(({ name }) => name in row.units)) {
    const { unit } = control.parentElement.dataset;
    const text = control.value.trim();
    row.write(control.name, unit && unit !== row.units[control.name] && /\d$/.test(text) ? `${text} ${unit}` : text);
  }
}

// A row without readings takes the day with its first one. One of them holds it until then.
function spreadTheDay() {
  const following = rows.filter((row) => row.follows);
  const holder = following.find((row) => day.every(({ name }) => name in row.units));
  following.filter((row) => row.isBegun || row === holder).forEach(takeTheDay);
}

function share(control) {
  const table = control.closest(".bench-table");
  rowsIn(table).forEach((row) => row.write(control.name, control.value));
  if (!/^_pick\.[a-z_]+$/.test(control.name) || !control.value) return;
  // The other tables use the same balance and thermometers, unless they have their own.
  for (const twin of bench.querySelectorAll(`.shared [name="${control.name}"]`)) {
    if (twin !== control && (!twin.value || "borrowed" in twin.dataset) && [...twin.options].some(({ value }) => value === control.value)) {
      twin.value = control.value;
      twin.dataset.borrowed = "";
      rowsIn(twin.closest(".bench-table")).forEach((row) => row.write(twin.name, twin.value));
    }
  }
  delete control.dataset.borrowed;
}

bench.addEventListener("input", ({ target }) => {
  const row = rows.find(({ element }) => element.contains(target));
  if (row) {
    if (row.follows) takeTheDay(row);
    row.autosave.changed(target.name);
  } else if (day.includes(target)) spreadTheDay();
  else if (target.closest(".shared")) share(target);
});

bench.addEventListener("click", ({ target }) => {
  if (target.dataset.action) rows.find(({ element }) => element.contains(target)).autosave.act(target.dataset.action);
});

document.getElementById("new-room").addEventListener("click", () => {
  for (const row of rows.filter((row) => row.isBegun)) {
    row.follows = false;
    row.showDay();
  }
  day.filter(({ name }) => name !== "_date").forEach((control) => (control.value = ""));
  (day[1] ?? day[0]).focus();
});

function cellsInOrder() {
  const isWorked = (control) => isOpenCell(control) && !("repeats" in control.dataset && control.value);
  const tables = [...bench.querySelectorAll(".bench-table")].flatMap((table) => {
    const grid = rowsIn(table).map((row) => [...row.inputs.values()]);
    const cells = order.value === "down" ? grid[0].flatMap((_, column) => grid.map((cells) => cells[column])) : grid.flat();
    return [...table.querySelectorAll(".shared :is(input, select)"), ...cells];
  });
  return [...day, ...tables].filter((control) => control === document.activeElement || isWorked(control));
}

bench.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches(".cell :is(input, select)")) return;
  event.preventDefault();
  const cells = cellsInOrder();
  const next = cells[cells.indexOf(event.target) + (event.shiftKey ? -1 : 1)];
  next?.focus();
  if (next?.type === "text") next.select();
});

// A block from a spreadsheet lands as it looks, whole or not at all.
bench.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain").replace(/\r\n?/g, "\n").replace(/\n+$/, "");
  const start = event.target.closest("tr[data-sheet]");
  if (!start || !/[\t\n]/.test(text) || /^(ST|US|OL|QT)\t[^\n]*$/.test(text)) return;
  event.preventDefault();
  const below = rowsIn(start.parentElement).slice(start.sectionRowIndex).map((row) => [...row.inputs.values()]);
  const column = below[0].indexOf(event.target);
  const landings = blockOf(text).flatMap((line, down) => line.map((value, across) => [below[down]?.[column + across], value]));
  if (landings.some(([control, value]) => value && control?.type !== "text")) {
    Object.assign(stateLine, { textContent: "Nothing was pasted: the block does not fit the table's cells from here." }).dataset.tone = "failed";
    return;
  }
  for (const [control, value] of landings.filter(([control]) => control?.type === "text")) {
    control.value = value;
    control.dispatchEvent(new Event("input", { bubbles: true }));
  }
});

function showProgress() {
  const tones = rows.map((row) => row.autosave.stateLine.dataset.tone);
  const failed = tones.filter((tone) => tone === "failed").length;
  const tone = failed ? "failed" : tones.includes("saving") ? "saving" : "saved";
  const finished = `${rows.filter((row) => row.isFinished).length} of ${rows.length} rows are finished.`;
  stateLine.dataset.tone = tone;
  stateLine.textContent = { failed: `Not saved: ${failed === 1 ? "1 row" : `${failed} rows`}. Each says why.`, saving: "Saving…", saved: `All changes are saved. ${finished}` }[tone];
  for (const control of day) {
    const [tone, words] = rows.find((row) => row.follows && row.marks[control.name])?.marks[control.name] ?? ["", ""];
    Object.assign(control.nextElementSibling, { textContent: words }).dataset.tone = tone;
  }
  // Another unit or standard can change the columns, and they must never mislead.
  if (tone === "saved" && rows.some((row) => row.needsOtherColumns)) all.flush().then((isSaved) => isSaved && location.reload());
}

const watcher = new MutationObserver(showProgress);
for (const row of rows) {
  watcher.observe(row.autosave.stateLine, { childList: true });
  recoverUnsaved(row, row.autosave, document.getElementById("unsaved"));
}
try {
  order.value = localStorage.getItem("bench-order") ?? "along";
  order.addEventListener("change", () => localStorage.setItem("bench-order", order.value));
} catch {
  // Without storage the order is simply not remembered.
}
suitFingers(bench);
waitForSaves(all);
showProgress();
const isDayBegun = day.some(({ name, value }) => name !== "_date" && value);
cellsInOrder().find((control) => !control.value && !(isDayBegun && day.includes(control)))?.focus();
