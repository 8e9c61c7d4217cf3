// The ways in which a file goes bad. Each takes a seeded Random, so a round can be repeated.

const MARKS = [
  '"',
  '""',
  ',',
  ';',
  '\t',
  '|',
  '\n',
  '\r',
  '\r\n',
  ' ',
  '\0',
  '\u0001',
  '\u0002',
  '\ufeff',
  '%',
  '-',
  '.',
];
const VALUES = [
  ...'0 -1 -0 0.5 1,5 99 1000 1048576 1e9 1e308 1e999 1e-999 NaN Infinity 0x10 #N/A 5% 1/0 true __proto__ constructor'.split(
    ' ',
  ),
  ...[
    '',
    ' ',
    'Total',
    '2025-02-30',
    '9999-12-31',
    '31/12/99',
    '保',
    'XFD1',
    'A1:XFD1048576',
    's',
    'e',
    'd',
    'b',
    'str',
  ],
  '9'.repeat(400),
];

const spliced = (bytes, at, removed, added = []) =>
  Buffer.concat([bytes.subarray(0, at), Buffer.from(added), bytes.subarray(at + removed)]);

function repeatedly(random, start, change) {
  let result = start;
  for (let times = random.pick([1, 1, 1, 2, 3, 8]); times > 0; times--) result = change(result);
  return result;
}

/** As a disk or a network does it. */
export function damagedBytes(original, random) {
  return repeatedly(random, original, (bytes) => {
    const at = random.between(0, Math.max(0, bytes.length - 1));
    const length = random.pick([1, 2, 4, 30, 512]);
    const flip = () => spliced(bytes, at, 1, [bytes[at] ^ (1 << random.between(0, 7))]);
    return random.pick([
      flip,
      flip,
      flip,
      () => spliced(bytes, at, length, Buffer.alloc(length, random.pick([0, 255]))),
      () =>
        spliced(
          bytes,
          at,
          length,
          Array.from({ length }, () => random.between(0, 255)),
        ),
      () => spliced(bytes, at, length),
      () => spliced(bytes, at, 0, bytes.subarray(at, at + Math.min(length, 30))),
      () => bytes.subarray(0, at),
    ])();
  });
}

function changedMatch(text, pattern, random, change) {
  const match = random.pick([...text.matchAll(pattern)]);
  return match ? text.slice(0, match.index) + change(match[0]) + text.slice(match.index + match[0].length) : text;
}

/** As a person or a faulty export does it. */
export function damagedText(original, random) {
  return repeatedly(random, original, (text) => {
    const [pattern, change] = random.pick([
      [/./gs, () => random.pick(MARKS)],
      [/./gs, (letter) => letter + random.pick(MARKS)],
      [/[^,;\t|\r\n]+/g, () => random.pick(VALUES)],
      [/[^,;\t|\r\n]+/g, () => random.pick(VALUES)],
      [/.*\r?\n/g, (line) => line.repeat(random.pick([0, 2]))],
      [/[,;\t|\n]/g, () => ''],
    ]);
    return changedMatch(text, pattern, random, change);
  });
}

/** Mostly in ways that leave it well-formed, so that the damage gets past the parser. */
export function damagedXml(original, random) {
  return repeatedly(random, original, (xml) => {
    const [pattern, change] = random.pick([
      [/(?<=>)[^<]+/g, () => random.pick(VALUES)],
      [/(?<==")[^"]*(?=")/g, () => random.pick(VALUES)],
      [/ [\w:]+="[^"]*"/g, () => ''],
      [/<(\w+)[^<>]*>[^<]*<\/\1>|<[^<>]*\/>/g, (element) => element.repeat(random.pick([0, 2]))],
      [/<(c|row|si|Axis|Table|MetaData)\b[^<>]*>.*?<\/\1>/gs, (element) => element.repeat(random.pick([0, 2]))],
      [/./gs, () => random.pick([...MARKS, '<', '&'])],
    ]);
    return changedMatch(xml, pattern, random, change);
  });
}
