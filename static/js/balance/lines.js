// Applies the server's rules for a balance's lines: `read_from_port` in balance_lines.py.
export function lineReader(rules) {
  const whole = (pattern) => new RegExp(`^(?:${pattern})$`, "i");
  const refused = rules.refused.map(([pattern, reason]) => [whole(pattern), reason]);
  const stable = rules.stable.map(whole);
  const bracketed = new RegExp(rules.bracketed, "g");

  // Gives {line, reading}, or {line, refusal} with what an unstable line shows.
  return (line) => {
    const sent = unframed(line);
    const plain = sent.replace(bracketed, "$1");
    const refuse = (reason) => ({
      line,
      refusal: `${reason} It sent “${sent.replace(/\s+/g, " ")}”.`,
      isUnstable: reason === rules.unstable || reason === rules.noUnit,
      isOfNoMass: reason === rules.notAMass,
      shown: lastNumber(plain),
    });
    const rule = refused.find(([pattern]) => pattern.test(plain));
    if (rule) return refuse(rule[1]);
    const found = stable.map((pattern) => pattern.exec(plain)).find(Boolean);
    if (!found || !Object.hasOwn(rules.units, found[3].toLowerCase())) {
      return refuse(found && !found[3] ? rules.noUnit : rules.notAMass);
    }
    return { line, reading: `${written(found[1], found[2])} ${rules.units[found[3].toLowerCase()]}` };
  };
}

export function unframed(line) {
  return line.replace(/^\s*[\x02\x03\x06]*\s*|\s*[\x02\x03\x06]*\s*$/g, "").replaceAll("\u00a0", " ");
}

function written(sign, number) {
  return sign.replace("+", "") + number.replace(",", ".").replace(/\.$/, "").replace(/^0+(?=\d)/, "");
}

function lastNumber(line) {
  const found = [...line.matchAll(/([-+]?) *(\d+(?:[.,]\d+)?)/g)].at(-1);
  return found ? written(found[1], found[2]) : "";
}

// A printout may give the gross load too, and the display shows the net one.
export function netOf(heard) {
  const masses = heard.filter(({ reading }) => reading);
  const net = masses.filter(({ line }) => /\b(N1?|NT|NET)\b/i.test(line));
  return net.length ? net : masses;
}

// As `is_same_serial` in origins.py, which has the last word.
export function isSameSerial(one, other) {
  const plain = (serial) => serial.trim().toUpperCase().replace(/^S\/?N[-:. ]+/, "").replace(/[^0-9A-Z]/g, "").replace(/^0+/, "");
  return plain(one) === plain(other);
}
