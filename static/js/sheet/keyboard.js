// Enter goes to the next cell, as a balance's print key and a technician's hand both expect.
export function followEnter(form) {
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches("input, select")) return;
    event.preventDefault();
    const stops = [...form.querySelectorAll("input, select, textarea")].filter(
      (control) => control === event.target || isOpenCell(control),
    );
    const next = stops[stops.indexOf(event.target) + (event.shiftKey ? -1 : 1)];
    next?.focus();
    if (next?.type === "text") next.select();
  });
}

export function isOpenCell(control) {
  if (control.matches("select[data-repeats]") && control.value) return false; // Tab still stops there
  return control.type !== "hidden" && !control.readOnly && !control.closest("details:not([open])");
}
