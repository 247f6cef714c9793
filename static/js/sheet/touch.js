// For a finger: a short list is a row of buttons, and the numeric keypad gets a minus sign.
const MOST_BUTTONS = 3;
const LONGEST_WORDS = 16;

export function suitFingers(form) {
  if (!matchMedia("(pointer: coarse), (max-width: 44rem)").matches) return;
  const addButtons = () => form.querySelectorAll(".cell select:not([name^='_'])").forEach(withButtons);
  addButtons();
  form.addEventListener("redrawn", addButtons);
  form.addEventListener("input", ({ target }) => target.matches("select") && showChoice(target));

  const keys = element("div", { className: "keys" });
  keys.append(key("±", "Change the sign", changeSign), key("abc", "Type letters", allowLetters));
  form.addEventListener("focusin", ({ target }) => {
    if (target.matches("input[inputmode]:not([readonly])")) target.parentElement.append(keys);
    else if (!keys.contains(target)) keys.remove();
  });

  function key(textContent, ariaLabel, act) {
    const button = element("button", { type: "button", textContent, ariaLabel, tabIndex: -1 });
    button.addEventListener("pointerdown", (event) => event.preventDefault()); // the keypad stays up
    button.addEventListener("click", () => act(keys.parentElement.querySelector("input")));
    return button;
  }
}

function changeSign(input) {
  const text = input.value.trim();
  input.value = /^[-−]/.test(text) ? text.slice(1) : `-${text.replace(/^\+/, "")}`;
  input.focus();
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

function allowLetters(input) {
  input.inputMode = input.inputMode === "text" ? "decimal" : "text";
  input.blur();
  input.focus();
}

// The list stays the one that is saved, and the one that a keyboard or a screen reader uses.
function withButtons(select) {
  const options = [...select.options].filter((option) => option.value);
  const isShort = options.length <= MOST_BUTTONS && options.every(({ text }) => text.length <= LONGEST_WORDS);
  if (!options.length || !isShort || select.nextElementSibling?.matches(".taps")) return;
  const taps = element("div", { className: "taps", ariaHidden: "true" });
  for (const { text, value } of options) {
    const onclick = () => {
      select.value = select.value === value ? "" : value;
      select.dispatchEvent(new Event("input", { bubbles: true }));
    };
    taps.append(element("button", { type: "button", textContent: text, value, tabIndex: -1, onclick }));
  }
  select.after(taps);
  showChoice(select);
}

function showChoice(select) {
  for (const button of select.parentElement.querySelectorAll(".taps button")) {
    button.classList.toggle("chosen", button.value === select.value);
  }
}

function element(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}
