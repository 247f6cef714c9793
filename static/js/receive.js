// The receiving grid: runs of serial numbers, copying down, pasting, and facts that fill themselves in.
import { Facts, guide, offerClasses } from "./item-facts.js";
import { blockOf, DoesNotFit, valueFor } from "./sheet/paste.js";

const form = document.getElementById("receipt");
const grid = document.getElementById("grid");
const body = grid.tBodies[0];
const factsOf = new WeakMap();
const IDENTITY = ["serial", "property_number"];
const OF_ONE_SIZE = ["tolerance", "neck_diameter", "division", "scale_range"];
let rowsMade = 0;

const columnOf = (control) => control.closest("[data-column]").dataset.column;
const controlIn = (row, name) => row.querySelector(`[data-column=${name}] :is(input, select)`);
const controlsOf = (row) => [...row.querySelectorAll(".cell :is(input, select)")];
const shownIn = (row) => controlsOf(row).filter((control) => !control.closest("td").hidden);
const isUsed = (row) => controlsOf(row).some((control) => control.value);

function adopt(row) {
  const classes = Object.assign(document.createElement("datalist"), { id: `classes-${++rowsMade}` });
  row.lastElementChild.append(classes);
  for (const control of controlsOf(row)) {
    control.removeAttribute("id");
    control.removeAttribute("aria-describedby");
    control.removeAttribute("name"); // the grid travels as one field
    if (control.nextElementSibling?.matches("datalist")) {
      control.nextElementSibling.id += `-${rowsMade}`;
      control.setAttribute("list", control.nextElementSibling.id);
    }
  }
  controlIn(row, "accuracy_class").setAttribute("list", classes.id);
  const mark = (control, origin) => {
    control.title = origin;
    control.classList.toggle("offered-value", Boolean(origin));
    arrange();
  };
  factsOf.set(row, Object.assign(new Facts((name) => controlIn(row, name), mark), { classes }));
  return row;
}

function addRow(after = body.lastElementChild) {
  const row = document.getElementById("blank-row").content.firstElementChild.cloneNode(true);
  if (after) after.after(row);
  else body.append(row);
  return adopt(row);
}

// Only the columns that some row's kind has, and always one spare row.
function arrange() {
  if (!body.rows.length || isUsed(body.lastElementChild)) addRow();
  const rows = [...body.rows];
  for (const name of guide.varying) {
    const isWanted = rows.some((row) => controlIn(row, name)?.value || factsOf.get(row).belongs(name));
    for (const cell of grid.querySelectorAll(`[data-column=${name}]`)) cell.hidden = !isWanted;
  }
  rows.forEach((row, index) => {
    const facts = factsOf.get(row);
    row.cells[0].textContent = index + 1;
    offerClasses(facts.classes, controlIn(row, "kind").value);
    for (const control of controlsOf(row)) control.disabled = !control.value && !facts.belongs(columnOf(control));
  });
}

function copyOf(model, after = model) {
  const row = addRow(after);
  for (const control of controlsOf(model)) {
    const name = columnOf(control);
    if (IDENTITY.includes(name)) continue;
    Object.assign(controlIn(row, name), { value: control.value, title: control.title, className: control.className });
    if (OF_ONE_SIZE.includes(name)) controlIn(row, name).dataset.copied = "";
  }
  factsOf.get(row).offered = new Map(factsOf.get(model).offered);
  return row;
}

// "A098..A101" counts up and keeps its zeros. "17; 23" is a list. Anything else is one number.
function numbersIn(text) {
  return text.split(/\s*;\s*|,\s+/).filter(Boolean).flatMap((part) => {
    const [, prefix, first, suffix, lastPrefix, last, lastSuffix] = part.trim().match(/^(.*?)(\d{1,15})(\D*?)\s*(?:\.\.\.?|…| to )\s*(.*?)(\d{1,15})(\D*)$/) ?? [];
    if (!first || ![prefix, ""].includes(lastPrefix) || ![suffix, ""].includes(lastSuffix)) return [part.trim()];
    const count = Number(last) - Number(first) + 1;
    if (count < 1 || count > guide.most_rows) throw new DoesNotFit(`“${part}” should count upwards, through at most ${guide.most_rows} numbers.`);
    return Array.from({ length: count }, (_, step) => prefix + String(Number(first) + step).padStart(first.length, "0") + suffix);
  });
}

// When the cursor leaves a row, so that all its other cells are there to be copied.
async function spread(row) {
  await factsOf.get(row).asking;
  const lists = IDENTITY.map((name) => controlIn(row, name)).map((c) => ("typed" in c.dataset ? numbersIn(c.value) : [c.value].filter(Boolean)));
  const count = Math.max(...lists.map((list) => list.length));
  if (count < 2) return;
  if (lists.some((list) => list.length && list.length !== count)) throw new DoesNotFit("The serial numbers and the owner's IDs have to be as many.");
  refuseMoreThanFit(body.rows.length + count - 2);
  let filled = row;
  for (let index = 0; index < count; index += 1) {
    filled = index ? copyOf(row, filled) : row;
    IDENTITY.forEach((name, which) => {
      controlIn(filled, name).value = lists[which][index] ?? "";
      delete controlIn(filled, name).dataset.typed;
    });
  }
  arrange();
}

function refuseMoreThanFit(count) {
  if (count > guide.most_rows) throw new DoesNotFit(`The grid takes at most ${guide.most_rows} items at a time.`);
}

function put(control, text) {
  control.value = text;
  return changed(control);
}

function changed(control) {
  const [row, name] = [control.closest("tr"), columnOf(control)];
  delete control.dataset.copied;
  control.parentElement.querySelector(".mark-text").textContent = "";
  if (name === "nominal") {
    for (const copied of row.querySelectorAll("[data-copied]")) copied.value = ""; // of another size
  }
  factsOf.get(row).changed(name);
}

function copyDown(control) {
  const rows = [...body.rows];
  for (const row of rows.slice(rows.indexOf(control.closest("tr")) + 1).filter(isUsed)) {
    const below = controlIn(row, columnOf(control));
    if (!below.disabled) put(below, control.value);
  }
  arrange();
}

// It lands whole or not at all, in the columns as they are shown.
function paste(block, start) {
  const first = [...body.rows].indexOf(start.closest("tr"));
  const columns = shownIn(start.closest("tr")).map(columnOf);
  const names = columns.slice(columns.indexOf(columnOf(start)));
  refuseMoreThanFit(first + block.length);
  const values = block.map((line) =>
    line.map((text, index) => {
      if (text && !names[index]) throw new DoesNotFit(`“${text}” would land outside the grid.`);
      return names[index] && [names[index], valueFor(controlIn(start.closest("tr"), names[index]), text)];
    }),
  );
  values.forEach((line, offset) => {
    const row = body.rows[first + offset] ?? addRow();
    for (const [name, text] of line.filter(Boolean)) put(controlIn(row, name), text);
  });
  arrange();
}

async function attempt(work) {
  const said = document.getElementById("said");
  try {
    await work();
    return true;
  } catch (error) {
    if (!(error instanceof DoesNotFit)) throw error;
    said.replaceChildren(Object.assign(document.createElement("p"), { className: "notice", textContent: error.message }));
    said.firstChild.dataset.tone = "error";
    return false;
  }
}

let lastCell = null;
body.addEventListener("focusin", ({ target }) => (lastCell = target.matches("input, select") ? target : lastCell));
body.addEventListener("focusout", ({ target, relatedTarget }) => {
  const row = target.closest("tr");
  if (!row.contains(relatedTarget) && !relatedTarget?.matches(".btn-primary")) attempt(() => spread(row));
});
body.addEventListener("input", ({ target }) => {
  target.dataset.typed = "";
  document.getElementById("said").replaceChildren();
});
body.addEventListener("change", ({ target }) => (changed(target), arrange()));
body.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain").replace(/\r\n?/g, "\n").replace(/\n+$/, "");
  if (!/[\t\n]/.test(text)) return;
  event.preventDefault();
  attempt(() => paste(blockOf(text), event.target.closest(".cell").querySelector("input, select")));
});
form.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (key === "Enter" && target.matches("input, select")) event.preventDefault(); // a scanner ends with it
  if (!body.contains(target) || !target.matches("input, select")) return;
  if (key === "d" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    copyDown(target);
  } else if (key === "Enter") {
    arrange();
    const below = target.closest("tr").nextElementSibling;
    if (below) controlIn(below, columnOf(target)).focus();
  }
});
form.addEventListener("click", async ({ target }) => {
  const row = target.closest("tbody tr");
  const action = target.dataset.do;
  if (action === "down") {
    const name = columnOf(target);
    copyDown(lastCell?.isConnected && columnOf(lastCell) === name ? lastCell : controlIn(body.rows[0], name));
  } else if (action === "copy") {
    await factsOf.get(row).asking;
    const used = [...body.rows].filter(isUsed);
    controlIn(copyOf(row, used.at(-1) ?? row), "nominal").select();
    controlIn(used.at(-1)?.nextElementSibling ?? row, "nominal").focus();
  } else if (action === "add") controlIn(addRow(), "kind").focus();
  else if (action === "remove") row.remove();
  if (action) arrange();
});

let isSending = false;
form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (isSending) return;
  isSending = true;
  for (const row of [...body.rows]) isSending &&= await attempt(() => spread(row));
  if (!isSending) return;
  const typed = (row) => Object.fromEntries(controlsOf(row).map((control) => [columnOf(control), control.value]));
  form.querySelector("[name=grid]").value = JSON.stringify([...body.rows].filter(isUsed).map(typed));
  form.submit();
});
addEventListener("pageshow", () => (isSending = false));

form.elements.customer?.addEventListener("change", async ({ target }) => {
  const chosen = target.value;
  const response = await fetch(`${form.dataset.known}?customer=${chosen}`);
  const html = response.ok && !response.redirected ? await response.text() : "";
  if (target.value === chosen) document.getElementById("known").innerHTML = html;
});
form.addEventListener("input", ({ target }) => {
  if (target.id !== "find-known") return;
  for (const label of form.querySelectorAll(".known label")) {
    label.hidden = !label.textContent.toLowerCase().includes(target.value.toLowerCase());
  }
});

[...body.rows].forEach(adopt);
arrange();
form.querySelector("[aria-invalid=true]")?.focus();
