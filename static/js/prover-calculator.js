const form = document.querySelector("form.calculator");
const answer = document.getElementById("answer");
const entries = () => new URLSearchParams(new FormData(form)).toString();
const answered = answer && entries();

// An answer must never stand beside entries that it was not worked out from.
function markIfStale() {
  if (!answer) return;
  const stale = entries() !== answered;
  answer.classList.toggle("stale", stale);
  answer.querySelector("[data-stale]").hidden = !stale;
}
form?.addEventListener("input", markIfStale);

// A phone's decimal keypad has no minus key.
for (const button of document.querySelectorAll("[data-sign-of]")) {
  const box = document.getElementById(button.dataset.signOf);
  button.hidden = false;
  button.addEventListener("click", () => {
    const typed = box.value.trim();
    box.value = /^[-−–]/.test(typed) ? typed.slice(1) : `−${typed.replace(/^\+/, "")}`;
    box.focus();
    markIfStale();
  });
}

document.querySelector("[aria-invalid=true]")?.focus();
