// A serial port as whole lines, and the browser's memory of which port a balance is on.
const LONGEST_LINE = 200;
// After these the port stays open, with a new stream.
const GARBLING = ["BreakError", "BufferOverrunError", "FramingError", "ParityError"];

export class Wire {
  constructor(port) {
    this.port = port;
    this.partial = "";
    this.isTorn = false; // the line in progress has lost bytes, or is too old to count
  }

  open(options) {
    return this.port.open(options);
  }

  listen(handlers) {
    this.listening = this.readAll(handlers);
  }

  async readAll({ line, garbled, lost }) {
    const decoder = new TextDecoder("latin1");
    while (this.port.readable && !this.isClosing) {
      this.reader = this.port.readable.getReader();
      try {
        for (let chunk; !(chunk = await this.reader.read()).done; ) this.split(decoder.decode(chunk.value), line, garbled);
        break;
      } catch (error) {
        if (!GARBLING.includes(error.name)) break;
        this.isTorn = true;
        garbled();
      } finally {
        this.reader.releaseLock();
      }
    }
    if (!this.isClosing) lost();
  }

  split(text, line, garbled) {
    const pieces = (this.partial + text).split(/[\r\n]/);
    this.partial = pieces.pop();
    for (const piece of pieces) {
      const isWhole = !this.isTorn && piece.length <= LONGEST_LINE;
      this.isTorn = false;
      if (isWhole && /[^\s\x02\x03\x06]/.test(piece)) line(piece.replaceAll("Âµ", "µ"));
    }
    if (this.partial.length > LONGEST_LINE) {
      [this.partial, this.isTorn] = ["", true];
      garbled();
    }
  }

  // The rest of “654.729 g” would read as “4.729 g”, so it is dropped with its beginning.
  dropLineInProgress() {
    this.isTorn ||= /[^\x02\x03\x06]/.test(this.partial);
  }

  // A failure shows as silence or as a lost cable. With a handshake, a write can wait for ever.
  send(command) {
    try {
      this.writer ??= this.port.writable.getWriter();
      this.writer.write(new TextEncoder().encode(command)).catch(() => this.releaseWriter());
    } catch {
      this.releaseWriter();
    }
  }

  releaseWriter() {
    this.writer?.releaseLock();
    this.writer = null;
  }

  async close() {
    this.isClosing = true;
    await Promise.allSettled([this.reader?.cancel(), this.writer?.abort(), this.listening]);
    this.releaseWriter();
    await this.port.close().catch(() => {});
  }
}

// Web Serial gives a port no name: only its USB maker and product, and its place among its like.
async function portsLike(info) {
  return (await navigator.serial.getPorts()).filter((port) => JSON.stringify(port.getInfo()) === info);
}

export async function remember(balanceId, port) {
  const info = JSON.stringify(port.getInfo());
  const alike = await portsLike(info);
  try {
    localStorage.setItem(`balance-port:${balanceId}`, JSON.stringify({ info, place: alike.indexOf(port), among: alike.length }));
  } catch {
    // Without storage, the port is chosen again on each page.
  }
}

// With one of two like adapters unplugged, nothing says which is left, so the person chooses.
export async function rememberedPort(balanceId) {
  try {
    const { info, place, among } = JSON.parse(localStorage.getItem(`balance-port:${balanceId}`));
    const alike = await portsLike(info);
    return alike.length === among ? alike[place] : null;
  } catch {
    return null;
  }
}
