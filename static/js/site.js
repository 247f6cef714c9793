// A barcode scanner types much faster than a hand, and ends with Enter.
const LONGEST_GAP_MS = 50;
let scanned = "";
let lastKey = 0;

document.addEventListener("keydown", (event) => {
  const box = document.querySelector(".navbar [name=q]");
  if (!box || event.target.matches("input, select, textarea")) return;
  if (event.timeStamp - lastKey > LONGEST_GAP_MS) scanned = "";
  lastKey = event.timeStamp;
  if (event.key.length === 1) scanned += event.key;
  if (event.key === "Enter" && scanned.length > 2) {
    event.preventDefault();
    box.value = scanned;
    box.form.submit();
  }
});

// The second half of a double click must not send a form again. The server guards against it too.
const DOUBLE_CLICK_MS = 1000;
const sentAt = new WeakMap();

addEventListener("submit", (event) => {
  if (event.defaultPrevented || event.target.getAttribute("method") !== "post") return;
  if (event.timeStamp - (sentAt.get(event.target) ?? -Infinity) < DOUBLE_CLICK_MS) event.preventDefault();
  else sentAt.set(event.target, event.timeStamp);
});
