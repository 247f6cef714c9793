// Web Serial with one simulated balance on it. It shares nothing with the code that it tests.
// A test sets `bench.load` (in grams) and `bench.state`, and the balance answers in odd chunks.
(() => {
  const signed = (load, width) => (load.startsWith("-") ? "-" : "+") + load.replace("-", "").padStart(width);
  const padded = (load) => signed(load, 8).replaceAll(" ", "0");
  const sics = {
    port: "9600 8 none 1",
    commands: { "S\r\n": "stable", "SI\r\n": "now", "I4\r\n": "serial" },
    stable: (load) => `S S ${load.padStart(10)} g`,
    unstable: (load) => `S D ${load.padStart(10)} g`,
    serial: (serial) => `I4 A "${serial}"`,
    overload: () => "S +",
    error: () => "EL",
  };
  const MODELS = {
    "mt-sics": sics,
    kcp: sics,
    sbi: {
      port: "9600 8 odd 1",
      commands: { "\x1bP\r\n": "now", "\x1bx2_\r\n": "serial" },
      stable: (load) => `N     ${signed(load, 9)} g  `,
      unstable: (load) => `N     ${signed(load, 9)}    `,
      serial: (serial) => serial.padStart(14),
      overload: () => "Stat        High    ",
      error: () => "Stat     Err 054    ",
    },
    "a-and-d": {
      port: "2400 7 even 1",
      commands: { "S\r\n": "stable", "SI\r\n": "now", "?SN\r\n": "serial" },
      stable: (load) => `ST,${padded(load)}  g`,
      unstable: (load) => `US,${padded(load)}  g`,
      serial: (serial) => `SN,${serial}`,
      overload: () => "OL,+9999999E+19",
      error: () => "EC,E11",
    },
    ohaus: {
      port: "9600 8 none 1",
      commands: { "SP\r\n": "stable", "IP\r\n": "now", "PSN\r\n": "serial" },
      stable: (load) => `${load.padStart(11)}     g   N`,
      unstable: (load) => `${load.padStart(11)}     g ? N`,
      serial: (serial) => serial,
      overload: () => "Err 8.3",
      error: () => "ES",
    },
    "older-kern": {
      port: "9600 8 none 1",
      commands: { s: "stable", w: "now" },
      stable: (load) => `${load.padStart(12)} g  `,
      unstable: (load) => `${load.padStart(12)}    `,
      overload: () => "           Error",
      error: () => "           Error",
    },
    "print-key": {
      port: "1200 8 none 2",
      commands: {},
      stable: (load) => `${signed(load, 8)} G S`,
      unstable: (load) => `${signed(load, 8)} G U`,
      overload: () => "+ 999.999 G E",
      error: () => "+   0.000 G E",
    },
  };

  let seed = 17;
  const random = (below) => (seed = (seed * 48271) % 2147483647) % below;
  const failure = (name) => new DOMException("Simulated.", name);
  const stored = (key) => localStorage.getItem(`simulated-${key}`);
  const serial = new EventTarget();
  let [stream, sink, incoming, release, isMisset, isLost] = [];
  let [sending, heard, owesStable] = [Promise.resolve(), "", false];

  const bench = (window.bench = {
    load: "0.000",
    state: "stable", // or unstable, overload, error, silent
    isPlugged: true,
    get model() {
      return MODELS[stored("model")];
    },
    set(changes) {
      Object.assign(bench, changes);
      if (owesStable && bench.state !== "unstable") answer("stable");
    },
    print: () => answer("now"),
    send(text) {
      // At other settings, a receiver makes other bytes of the same bits.
      const bytes = [...text].map((character) => character.charCodeAt(0) ^ (isMisset ? 0x9c : 0));
      sending = sending.then(async () => {
        while (bytes.length) {
          await new Promise((resolve) => setTimeout(resolve, random(4)));
          incoming?.enqueue(Uint8Array.from(bytes.splice(0, 1 + random(7))));
          if (!incoming) break;
        }
      });
      return sending;
    },
    fail(name) {
      incoming?.error(failure(name));
      stream = incoming = null;
    },
    pull() {
      [bench.isPlugged, isLost] = [false, true];
      bench.fail("NetworkError");
      serial.dispatchEvent(new Event("disconnect"));
    },
    plug() {
      bench.isPlugged = true;
      serial.dispatchEvent(new Event("connect"));
    },
  });

  function answer(question) {
    owesStable = question === "stable" && bench.state === "unstable";
    if (owesStable || bench.state === "silent") return;
    const line = question === "serial" ? bench.model.serial(stored("serial")) : bench.model[bench.state](bench.load);
    return bench.send(`${line}\r\n`);
  }

  function hear(bytes) {
    heard += String.fromCharCode(...bytes);
    const question = bench.model.commands[heard];
    if (!question && !heard.endsWith("\n")) return;
    heard = "";
    if (question) answer(question);
    else bench.send("ES\r\n");
  }

  const port = {
    getInfo: () => ({ usbVendorId: 0x0403, usbProductId: 0x6001 }),
    get readable() {
      if (!release || isLost) return null;
      return (stream ??= new ReadableStream({ start: (controller) => (incoming = controller), cancel: () => (stream = incoming = null) }));
    },
    get writable() {
      return !release || isLost ? null : (sink ??= new WritableStream({ write: hear, abort: () => (sink = null) }));
    },
    // A lock that all of the browser's tabs share stands for the system's hold on the device.
    async open({ baudRate, dataBits, parity, stopBits }) {
      if (release) throw failure("InvalidStateError");
      await new Promise((opened, refused) =>
        navigator.locks.request("simulated-port", { ifAvailable: true }, (lock) =>
          lock && bench.isPlugged ? new Promise((done) => opened((release = done))) : refused(failure("NetworkError")),
        ),
      );
      isMisset = [baudRate, dataBits, parity, stopBits].join(" ") !== bench.model.port;
      isLost = false;
    },
    async close() {
      if (stream?.locked || sink?.locked) throw new TypeError("Cannot cancel a locked stream.");
      release();
      release = stream = sink = incoming = null;
      await navigator.locks.request("simulated-port", () => {});
    },
  };

  serial.getPorts = async () => (stored("granted") && bench.isPlugged ? [port] : []);
  serial.requestPort = async () => {
    if (!navigator.userActivation.isActive) throw failure("SecurityError");
    if (!bench.isPlugged) throw failure("NotFoundError");
    localStorage.setItem("simulated-granted", "yes");
    return port;
  };
  Object.defineProperty(navigator, "serial", { value: serial });
})();
