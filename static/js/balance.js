// Readings from a connected balance into the mass cells of a sheet or of the bench table.
import { Cells } from "./balance/cells.js";
import { Dialogue } from "./balance/dialogue.js";
import { isSameSerial, lineReader } from "./balance/lines.js";
import { Outbox } from "./balance/outbox.js";
import { Wire, remember, rememberedPort } from "./balance/wire.js";

const settings = JSON.parse(document.getElementById("balance-settings").textContent);
const [choice, connectButton, weight, takeButton, disconnectButton, message, doubt] = [
  "choice", "connect", "weight", "take", "disconnect", "message", "doubt",
].map((name) => document.getElementById(`balance-${name}`));
const read = lineReader(settings.rules);
const cells = new Cells();
const outbox = new Outbox(settings, (words) => say(words, "failed"));

let balance = null; // the one that the sheet in hand names
let dialogue = null; // while it is connected
let steps = Promise.resolve();

// A port takes time to open and to close, and each step has to find the last one finished.
function inTurn(step) {
  steps = steps.then(step).catch((error) => say(`The balance's port failed: ${error.message}`, "failed"));
}

function say(words, tone = "", withSettings = false) {
  if (message.firstChild?.textContent === words) return;
  message.dataset.tone = tone;
  message.textContent = words;
  if (withSettings) {
    message.append(" ", Object.assign(document.createElement("a"), { href: balance.settings, textContent: "Port settings" }));
  }
}

function showState() {
  connectButton.hidden = Boolean(dialogue) || !balance;
  connectButton.textContent = `Connect ${balance?.code}`;
  weight.hidden = disconnectButton.hidden = !dialogue;
  takeButton.hidden = !dialogue?.balance.stable;
  if (!dialogue) doubt.textContent = "";
}

function showWeight(heard) {
  const shown = heard.reading ?? heard.shown;
  weight.dataset.state = heard.reading ? "stable" : "unstable";
  weight.textContent = heard.reading ? `${shown} · stable` : heard.isUnstable ? `${shown} · unstable` : "No reading";
  weight.title = heard.refusal ?? "";
}

function sayHowToWeigh() {
  const how = balance.stable ? "Press F9, or Enter in an empty mass cell." : "Press its print key.";
  say(`${balance.code} is connected. ${how}`);
}

async function followTheSheet() {
  const named = cells.balanceId();
  choice.hidden = Boolean(named) || !settings.balances.length;
  const wanted = settings.balances.find(({ id }) => id === (named || choice.value)) ?? null;
  if (wanted === balance) return;
  await disconnect();
  balance = wanted;
  say("");
  await reconnect();
}

async function reconnect() {
  const port = balance && !dialogue && (await rememberedPort(balance.id));
  if (port) await connect(port);
  showState();
}

async function connect(port) {
  const wire = new Wire(port);
  try {
    await wire.open(balance.port);
  } catch {
    say(`The port of ${balance.code} cannot be opened: another tab or program holds it. Disconnect it there, and connect again.`, "failed");
    return;
  }
  remember(balance.id, port);
  showWeight({});
  sayHowToWeigh();
  const { code, serial: recorded, described } = balance;
  dialogue = new Dialogue(wire, balance, read, {
    live: showWeight,
    printed: (heard) => (heard.reading ? place(cells.target(), heard) : say(heard.refusal, "failed")),
    answering: sayHowToWeigh,
    silent() {
      showWeight({});
      say(`${code} does not answer. Check that it is on, its cable, and that it is set to ${described}.`, "failed", true);
    },
    garbled: () => say(`${code} sends what cannot be read. Check that it is set to ${described}.`, "failed", true),
    identified(serial) {
      const isAnother = recorded && !isSameSerial(serial, recorded);
      doubt.textContent = isAnother ? `This balance's serial number is ${serial}, and that of ${code} is ${recorded}.` : "";
    },
    lost() {
      inTurn(disconnect);
      say(`The cable to ${code} was pulled. Every reading taken is kept. Plug it in again, or type.`, "failed");
    },
  });
}

async function disconnect() {
  const ending = dialogue;
  dialogue = null;
  await ending?.end();
  showState();
}

async function take() {
  if (!dialogue?.balance.stable || dialogue.isAsking) return;
  const target = cells.target();
  if (!target) return place(target);
  say("Waiting for a stable reading…");
  const heard = await dialogue.askForStable();
  if (heard?.reading) place(target, heard);
  else if (heard) say(heard.refusal, "failed");
}

function place(target, heard) {
  const cell = target && cells.find(target);
  if (!cell || cell.value !== target.held || (target.balance && target.balance !== balance.id)) {
    const cause = target ? "The cell has changed, or is for another balance" : "No mass cell is empty";
    say(`${cause}, so ${heard?.reading ?? "a reading"} has no place. Go to the cell that it is for.`, "failed");
    return;
  }
  // First the record of it, so that a crash cannot leave a captured reading looking typed.
  outbox.add(target.sheet, {
    path: target.name, reading: heard.reading, line: heard.line, balance: Number(balance.id), serial: dialogue.serial,
  });
  cells.fill(cell, heard.reading, target);
  say(`${heard.reading} is in ${cell.ariaLabel.replace(/ \S+$/, "")}.`);
}

function start() {
  choice.append(new Option("Balance…", ""), ...settings.balances.map(({ id, code }) => new Option(code, id)));
  for (const name of ["change", "focusin"]) document.addEventListener(name, () => inTurn(followTheSheet));
  new MutationObserver(() => inTurn(followTheSheet)).observe(document.body, { subtree: true, attributeFilter: ["data-balance"] });
  navigator.serial.addEventListener("connect", () => inTurn(reconnect));
  connectButton.addEventListener("click", async () => {
    const port = await navigator.serial.requestPort().catch(() => null);
    if (!port) return say("No port was chosen. If none was listed, check the cable and its driver.");
    inTurn(async () => {
      if (!dialogue && balance) await connect(port);
      showState();
      if (dialogue) cells.goToTarget();
    });
  });
  disconnectButton.addEventListener("click", () => inTurn(() => disconnect().then(() => say(""))));
  takeButton.addEventListener("click", () => (cells.goToTarget(), take()));
  document.addEventListener("keydown", (event) => {
    const isInEmptyCell = event.target.matches("input[data-mass]") && !event.target.value;
    const asks = event.key === "F9" || (event.key === "Enter" && isInEmptyCell && !event.shiftKey);
    if (!asks || !event.isTrusted) return;
    if (!dialogue?.balance.stable) {
      if (event.key === "F9") dialogue ? sayHowToWeigh() : say("No balance is connected, so nothing was entered.", "failed");
      return;
    }
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat) take();
  }, { capture: true });
  inTurn(followTheSheet);
}

if (navigator.serial) start();
else if (isSecureContext) say("This browser has no Web Serial, so type the readings. Desktop Chrome and Edge can connect a balance.");
else say("A browser connects a balance only over HTTPS or on localhost, so type the readings.");
