// A stopwatch at each cell for a duration. It runs on through a redraw and a reload.
import { button } from "./filling.js";
import { reveal } from "./paper.js";

const TICK_MS = 100;

export class Stopwatches {
  constructor(filler) {
    this.filler = filler;
    this.form = filler.paper.form;
    this.key = `stopwatch:${this.form.dataset.store}`;
    this.started = this.stored();
    this.form.addEventListener("redrawn", () => this.draw());
    this.draw();
  }

  stored() {
    try {
      return new Map(JSON.parse(sessionStorage.getItem(this.key)));
    } catch {
      return new Map();
    }
  }

  // Removing a row renumbers those after it, and a time must not land in another run.
  rowRemoved(row) {
    const [, list, number] = row.match(/^(.*\.)(\d+)$/);
    const renamed = [...this.started].flatMap(([name, since]) => {
      const [, index, rest] = (name.startsWith(list) && name.slice(list.length).match(/^(\d+)(.*)$/)) || [];
      if (index === number) return [];
      return [[Number(index) > Number(number) ? `${list}${index - 1}${rest}` : name, since]];
    });
    this.started = new Map(renamed);
    this.draw();
  }

  start(name, now = Date.now()) {
    this.started.set(name, now);
    this.draw(name);
  }

  stop(name, next) {
    const now = Date.now();
    // With its unit, it is right in a cell whose bare numbers are minutes too.
    const time = `${this.seconds(name, now)} s`;
    const before = this.filler.write(new Map([[name, time]]));
    if (before.get(name)) this.filler.say(`${time} replaced ${before.get(name)}.`, { before });
    this.started.delete(name);
    if (next) this.start(next, now);
    else this.draw(name);
  }

  cancel(name) {
    this.started.delete(name);
    this.draw(name);
  }

  seconds(name, now = Date.now()) {
    return ((now - this.started.get(name)) / 1000).toFixed(1);
  }

  draw(focusAt) {
    for (const old of this.form.querySelectorAll(".stopwatch")) old.remove();
    for (const input of this.form.querySelectorAll("input[data-timer]:not([readonly])")) {
      const watch = Object.assign(document.createElement("div"), { className: "stopwatch", role: "group" });
      watch.ariaLabel = `Stopwatch for ${input.ariaLabel}`;
      watch.append(...this.controls(input));
      input.after(watch);
      if (this.started.has(input.name)) reveal(input);
      if (input.name === focusAt) watch.querySelector("button").focus();
    }
    clearInterval(this.ticker);
    if (this.started.size) this.ticker = setInterval(() => this.tick(), TICK_MS);
    this.tick();
    try {
      sessionStorage.setItem(this.key, JSON.stringify([...this.started]));
    } catch {
      // It still runs, though not through a reload.
    }
  }

  controls(input) {
    const { name } = input;
    if (!this.started.has(name)) return [button("Start timer", () => this.start(name))];
    const face = Object.assign(document.createElement("span"), { role: "timer" });
    face.dataset.of = name;
    // The drain begins at the moment when the main flow ends.
    const drain = this.filler.paper.control(name.replace(/[^.]*$/, "drain_time"));
    const leadsToDrain = drain && drain !== input && "timer" in drain.dataset && !this.started.has(drain.name);
    return [
      face,
      ...(leadsToDrain ? [button("Stop, and time the drain", () => this.stop(name, drain.name))] : []),
      button("Stop", () => this.stop(name)),
      button("Cancel", () => this.cancel(name)),
    ];
  }

  tick() {
    for (const face of this.form.querySelectorAll("[role=timer]")) {
      if (this.started.has(face.dataset.of)) face.textContent = `${this.seconds(face.dataset.of)} s`;
    }
  }
}
