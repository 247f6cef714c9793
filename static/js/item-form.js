// The item's form shows the fields of its kind. One that holds something is never hidden.
import { Facts, guide, offerClasses } from "./item-facts.js";

const form = document.getElementById("id_kind").form;
const control = (name) => form.elements.namedItem(name);
const classes = form.appendChild(Object.assign(document.createElement("datalist"), { id: "classes" }));
control("accuracy_class").setAttribute("list", classes.id);

const facts = new Facts(control, (field, origin) => {
  field.parentElement.querySelector(".offered")?.remove();
  if (origin) field.after(Object.assign(document.createElement("div"), { className: "offered", textContent: `${origin}.` }));
  showFields();
});

function showFields() {
  offerClasses(classes, control("kind").value);
  for (const name of guide.varying) {
    const field = control(name);
    field.closest("[id^=div_id_]").hidden = !(facts.belongs(name) || field.value || field.matches(".is-invalid"));
  }
}

form.addEventListener("change", ({ target }) => {
  if (guide.is_new) facts.changed(target.name);
  showFields();
});
showFields();
