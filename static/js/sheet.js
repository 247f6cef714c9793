// A data sheet's page. The server does every calculation; this saves entries and shows answers.
import { Autosave } from "./sheet/autosave.js";
import { Filler } from "./sheet/filling.js";
import { followEnter } from "./sheet/keyboard.js";
import { waitForSaves } from "./sheet/leaving.js";
import { Paper } from "./sheet/paper.js";
import { acceptBlocks } from "./sheet/paste.js";
import { Stopwatches } from "./sheet/stopwatch.js";
import { suitFingers } from "./sheet/touch.js";
import { recoverUnsaved } from "./sheet/unsaved.js";

const form = document.getElementById("sheet");
const paper = new Paper(form);
const autosave = new Autosave(paper, document.getElementById("save-state"));
const filler = new Filler(paper, autosave, document.getElementById("filled-in"));
const stopwatches = new Stopwatches(filler);

followEnter(form);
waitForSaves(autosave);
suitFingers(form);
acceptBlocks(filler);
recoverUnsaved(paper, autosave, document.getElementById("unsaved"));
paper.goToFirstBlank();

form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("input", (event) => autosave.changed(event.target.name));

document.addEventListener("click", async (event) => {
  const button = event.target.closest("[data-action]");
  const link = event.target.closest("a[href]");
  if (button && mayAct(button)) {
    const [verb, target] = button.dataset.action.split(":");
    const isDone = await autosave.act(button.dataset.action);
    if (isDone && verb === "remove") stopwatches.rowRemoved(target);
  } else if (link?.getAttribute("href").startsWith("#c-")) {
    event.preventDefault();
    paper.goTo(link.getAttribute("href").slice(3));
  }
});

function mayAct(button) {
  if (!button.dataset.action.startsWith("remove:")) return true;
  const typed = button.closest("[data-row]").querySelectorAll("input:not([readonly])");
  return (
    ![...typed].some((input) => input.value) ||
    confirm("Remove this with its entries? A run that went wrong should be excluded with a reason instead.")
  );
}
