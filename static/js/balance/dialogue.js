// What is said to a connected balance, one question at a time, and what its lines then mean.
import { netOf, unframed } from "./lines.js";

const POLL_MS = 400;
const ANSWER_MS = 2500;
const SETTLE_MS = 15000;
const BURST_MS = 80; // lines this close together are one answer
const PRINTOUT_MS = 250;
const FASTEST_HAND_MS = 1200;

export class Dialogue {
  constructor(wire, balance, read, on) {
    Object.assign(this, { wire, balance, read, on });
    this.serial = "";
    this.waiting = []; // lines that nothing has looked at yet
    this.lastLineAt = performance.now();
    wire.listen({
      line: (line) => this.hear(line),
      garbled: on.garbled,
      lost: () => {
        this.stop();
        on.lost();
      },
    });
    if (balance.stable) this.converse();
  }

  get isAsking() {
    return Boolean(this.asked);
  }

  // Resolves to {reading, line} or {refusal}, or to nothing if a message has said why.
  askForStable() {
    return new Promise((resolve) => {
      this.asked = resolve;
      if (this.isResting) this.wake?.();
    });
  }

  stop() {
    this.hasEnded = true;
    clearTimeout(this.printing);
    this.asked?.(null);
    this.wake?.();
  }

  end() {
    this.stop();
    return this.wire.close();
  }

  hear(line) {
    if (this.hasEnded) return;
    const serial = this.isIdentifying && new RegExp(`^(?:${this.balance.identity})$`, "i").exec(unframed(line));
    const heard = serial ? { serial: serial[1].trim() } : this.read(line);
    if (!this.isIdentifying && !heard.isOfNoMass) this.on.live(heard);
    if (this.balance.stable) {
      this.waiting.push(heard);
      if (!this.isResting) this.wake?.();
    } else {
      this.hearPrinted(heard);
    }
  }

  // A balance that prints without end must not fill one cell after another.
  hearPrinted(heard) {
    if (!this.waiting.length) this.isStream = performance.now() - this.lastLineAt < FASTEST_HAND_MS;
    this.lastLineAt = performance.now();
    this.waiting.push(heard);
    clearTimeout(this.printing);
    this.printing = setTimeout(() => this.on.printed(this.printout()), PRINTOUT_MS);
    if (this.waiting.length > 40) this.on.printed(this.printout(true));
  }

  printout(isEndless = false) {
    const lines = this.waiting.splice(0);
    const masses = netOf(lines);
    if (this.isStream || isEndless) {
      clearTimeout(this.printing);
      return { refusal: "Lines came less than a second or so apart, so none was taken. Print again, and set the balance to print only on its key." };
    }
    const doubt = lines.find(({ isUnstable, shown, line }) => isUnstable && /[.,]/.test(shown) && !/\d[.:/]\d+[.:/]\d/.test(line));
    if (doubt || new Set(masses.map(({ reading }) => reading)).size > 1) {
      return doubt ?? { refusal: "The balance printed several masses. Set it to print the net weight alone." };
    }
    return masses[0] ?? lines.find(({ isOfNoMass }) => !isOfNoMass) ?? lines[0];
  }

  async converse() {
    await this.identify();
    while (!this.hasEnded) {
      if (this.asked) {
        const heard = await this.stableReading();
        this.asked(this.hasEnded ? null : heard);
        this.asked = null;
      } else {
        await this.poll();
      }
      this.isResting = true;
      if (!this.asked) await this.pause(POLL_MS);
      this.isResting = false;
    }
  }

  async identify() {
    this.serial = "";
    if (!this.balance.identify) return;
    this.isIdentifying = true;
    this.ask(this.balance.identify);
    const deadline = performance.now() + ANSWER_MS / 2;
    for (let heard; !this.serial && (heard = await this.next(deadline)); ) this.serial = heard.serial ?? "";
    this.isIdentifying = false;
    if (this.serial) this.on.identified(this.serial);
  }

  async poll() {
    this.ask(this.balance.atOnce);
    const hasAnswered = Boolean(await this.next(performance.now() + ANSWER_MS));
    if (hasAnswered) await this.restOfAnswer();
    await this.noteAnswer(hasAnswered);
  }

  // After a silence, another balance may be on the cable.
  async noteAnswer(hasAnswered) {
    if (this.hasEnded || hasAnswered === !this.isSilent) return;
    this.isSilent = !hasAnswered;
    if (this.isSilent) return this.on.silent();
    this.on.answering();
    await this.identify();
  }

  async stableReading() {
    // A balance that was silent may still owe an answer from before this load was on the pan.
    if (this.isSilent) await this.poll();
    if (this.isSilent) return this.on.silent();
    const deadline = performance.now() + SETTLE_MS;
    let strange = null;
    this.ask(this.balance.stable);
    for (let first; (first = await this.next(deadline)); ) {
      const answer = [first, ...(await this.restOfAnswer())];
      const refusal = answer.find(({ refusal, isUnstable, isOfNoMass }) => refusal && !isUnstable && !isOfNoMass);
      if (netOf(answer).length || refusal) return netOf(answer)[0] ?? refusal;
      strange = answer.at(-1);
      if (!answer.some(({ isUnstable }) => isUnstable)) return strange;
      await this.rest(POLL_MS / 2);
      this.ask(this.balance.stable);
    }
    const cause = strange ? "did not settle" : "did not settle, or does not answer,";
    return { refusal: `The balance ${cause} within ${SETTLE_MS / 1000} s. Nothing was entered. Try again.` };
  }

  // Whatever came before a question is no answer to it.
  ask(command) {
    this.waiting.length = 0;
    this.wire.dropLineInProgress();
    if (!this.hasEnded) this.wire.send(command);
  }

  async restOfAnswer() {
    const [lines, latest] = [[], performance.now() + 5 * BURST_MS];
    const until = () => Math.min(performance.now() + BURST_MS, latest);
    for (let heard; (heard = await this.next(until())); ) lines.push(heard);
    return lines;
  }

  async next(deadline) {
    while (!this.waiting.length && !this.hasEnded && performance.now() < deadline) {
      await this.pause(deadline - performance.now());
    }
    return this.hasEnded ? null : this.waiting.shift();
  }

  rest(ms) {
    return new Promise((resolve) => setTimeout(resolve, ms));
  }

  pause(ms) {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, ms);
      this.wake = () => (clearTimeout(timer), resolve());
    });
  }
}
