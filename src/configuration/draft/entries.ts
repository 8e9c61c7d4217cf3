import { BLANK } from '../../files/yaml/blanks.js';
import { withThousands } from '../../money/money.js';

/** One key of a draft. */
export interface Setting {
  readonly key: string;
  /** As YAML, so a user's text goes through `asText` first. */
  readonly value: string | readonly Entry[];
  /** A comment above it, and one at the end of its line. */
  readonly above?: string;
  readonly beside?: string;
  /** It is written as a comment: it tells what was found, and sets nothing. */
  readonly shown?: boolean;
}

/** A text alone is a comment, and an empty one is an empty line. */
export type Entry = Setting | string;

const WIDTH = 118;
/** Words that some YAML parser takes for something other than text. */
const RESERVED = new RegExp(`^(y|n|yes|no|on|off|true|false|null|e\\d+|${BLANK})$`, 'i');

const escaped = (character: string): string =>
  character
    .split('')
    .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
    .join('');

/** In quotes, on one line, and with every invisible character spelt out. */
export const quoted = (text: string): string => JSON.stringify(text).replace(/(?! )[\p{C}\p{Z}]/gu, escaped);

/** A user's text, written so that every YAML parser reads it back as that text. */
export function asText(text: string): string {
  return /^[a-z]([\w-]| (?=\w))*$/i.test(text) && !RESERVED.test(text) ? text : quoted(text);
}

export const blank = (key: string, reason: string, beside?: string): Setting => ({
  key,
  value: BLANK,
  above: reason,
  beside,
});

export const rowCount = (rows: number): string => (rows === 1 ? '1 row' : `${withThousands(rows)} rows`);

/** Nothing, if it would be empty. */
export function sectionOf(key: string, entries: readonly Entry[], above?: string): Setting[] {
  const shown = entries.every((entry) => typeof entry === 'string' || entry.shown);
  return entries.length > 0 ? [{ key, value: entries, above, shown }] : [];
}

/** A line break in a user's text must not end a comment. */
const oneLine = (text: string): string => text.replace(/[\p{C}\p{Zl}\p{Zp}]+/gu, ' ');

function commentLines(text: string, indent: string): string[] {
  const lines = oneLine(text).match(new RegExp(`\\S(.{0,${WIDTH - indent.length - 3}}(?= |$)|\\S*)`, 'g')) ?? [];
  return lines.map((line) => `${indent}# ${line}`);
}

export function yamlLines(entries: readonly Entry[], indent = ''): string[] {
  return entries.flatMap((entry) => {
    if (typeof entry === 'string') return entry ? commentLines(entry, indent) : [''];
    const { key, value, above = '', beside, shown } = entry;
    const [own, below] = typeof value === 'string' ? [` ${value}`, []] : ['', yamlLines(value, `${indent}  `)];
    const line = `${indent}${shown ? '# ' : ''}${asText(key)}:${own}${beside ? ` # ${oneLine(beside)}` : ''}`;
    return [...commentLines(above, indent), line, ...below];
  });
}
