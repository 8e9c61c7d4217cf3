import { isUtf8 } from 'node:buffer';

/** Bytes 0x80 to 0x9F. Some releases of Node decode them as Latin-1 controls, so they are spelled out. */
const WINDOWS_1252_HIGH = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

export function fromWindows1252(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/[\u0080-\u009f]/g, (high) => WINDOWS_1252_HIGH[high.charCodeAt(0) - 0x80]);
}

/** By its byte-order mark, or by the zero byte that UTF-16 gives every Latin letter. */
export function utf16Order(head: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(head.length, 512) >> 1;
  let [little, big] = [0, 0];
  for (let pair = 0; pair < pairs; pair++) {
    if (head[2 * pair] !== 0 && head[2 * pair + 1] === 0) little++;
    if (head[2 * pair] === 0 && head[2 * pair + 1] !== 0) big++;
  }
  return little > 0.8 * pairs ? 'utf-16le' : big > 0.8 * pairs ? 'utf-16be' : undefined;
}

/** A small file or a header: UTF-16 or UTF-8 if it is that, otherwise Windows-1252. */
export function decodeText(bytes: Buffer): string {
  const encoding = utf16Order(bytes) ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  return encoding ? new TextDecoder(encoding).decode(bytes) : fromWindows1252(bytes);
}
