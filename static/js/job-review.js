// Gives the password once, and then has the ticked reports issued one after the other.
const form = document.getElementById("review");
const progress = document.getElementById("progress");
const button = document.getElementById("approve");
const boxes = () => [...form.querySelectorAll("[name=report]:enabled")];
const plural = (count) => (count === 1 ? "1 report" : `${count} reports`);
let isWorking = false;

document.getElementById("all").addEventListener("change", ({ target }) => boxes().forEach((box) => (box.checked = target.checked)));
addEventListener("beforeunload", (event) => isWorking && event.preventDefault());

async function post(url, body) {
  body.set("csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value);
  try {
    const response = await fetch(url, { method: "POST", body, headers: { Accept: "application/json" } });
    return await response.json();
  } catch {
    return { message: "The server gave no answer. Approve again: no report is issued twice." };
  }
}

function say(place, tone, ...content) {
  const notice = Object.assign(document.createElement("span"), { className: tone === "error" ? "text-danger fw-semibold" : "" });
  notice.append(...content);
  place.replaceChildren(notice);
}

async function issue(box, permit) {
  const place = box.closest("td").querySelector(".issue");
  const { number, url, message } = await post(form.dataset.approve, new URLSearchParams({ permit }));
  if (!number) {
    say(place, "error", `Not issued. ${message}`);
    return false;
  }
  const issued = Object.assign(document.createElement("span"), { className: "status", textContent: "Issued" });
  issued.dataset.tone = "pass";
  say(place, "", issued, " ", Object.assign(document.createElement("a"), { href: url, textContent: number }));
  Object.assign(box, { checked: false, disabled: true });
  return true;
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (isWorking) return;
  const ticked = boxes().filter((box) => box.checked);
  const asked = new URLSearchParams(new FormData(form));
  isWorking = button.disabled = true;
  const { permits, message } = await post(location.pathname, asked);
  let issued = 0;
  for (const [index, permit] of (permits ?? []).entries()) {
    const bar = Object.assign(document.createElement("progress"), { max: permits.length, value: index, ariaLabel: "Reports done" });
    say(progress, "", bar, ` Issuing ${index + 1} of ${permits.length}…`);
    issued += await issue(ticked[index], permit);
  }
  isWorking = button.disabled = false;
  if (form.elements.password) form.elements.password.value = "";
  if (!permits) return say(progress, "error", message);
  const failed = permits.length - issued;
  say(progress, failed ? "error" : "", `Issued ${plural(issued)}.`, failed ? ` Not issued: ${failed}, each with its reason.` : "");
  const isDone = !boxes().length;
  for (const control of [button, form.elements.password].filter(Boolean)) control.hidden = isDone;
  document.getElementById("done").hidden = !isDone;
});
