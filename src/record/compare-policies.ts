import { appendFileSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { inTemporaryFolder, unlessMissing } from '../files/disk.js';
import { Money, placesIn } from '../money/money.js';
import { readResultCsv } from './result-csv.js';

export interface PolicyChange {
  readonly policy_id: string;
  readonly coverage: string;
  readonly currency: string;
  readonly product: string;
  /** Null where the run did not value it. */
  readonly before: string | null;
  readonly after: string | null;
  readonly change: string;
}

export interface PolicyChanges {
  readonly policies: { added: number; removed: number; changed: number; unchanged: number };
  /** The largest changes of each currency, largest first. */
  readonly largest_changes: readonly PolicyChange[];
}

/** Its key, as JSON; its product; its reserve. */
type Line = [key: string, product: string, reserve: string];

const BUFFERED_CHARACTERS = 8 << 20;

/** Splits the rows into files by a hash of their key, so that a policy's two rows land in files of one number. */
async function partition(source: string, target: string, parts: number): Promise<void> {
  const waiting = new Array<string>(parts).fill('');
  let characters = 0;
  const write = (): void => {
    for (const [part, text] of waiting.entries()) if (text) appendFileSync(`${target}${part}`, text);
    waiting.fill('');
    characters = 0;
  };
  for await (const rows of readResultCsv(source, ['policy_id', 'coverage', 'currency', 'product', 'reserve'])) {
    for (const row of rows) {
      const key = JSON.stringify([row.policy_id, row.coverage, row.currency]);
      let hash = 0;
      for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193);
      const line = `${key}\t${JSON.stringify(row.product)}\t${row.reserve}\n`;
      waiting[(hash >>> 8) % parts] += line;
      characters += line.length;
    }
    if (characters > BUFFERED_CHARACTERS) write();
  }
  write();
}

function linesOf(path: string): Line[] {
  const text = unlessMissing(() => readFileSync(path, 'utf8')) ?? '';
  return text
    .split('\n')
    .slice(0, -1)
    .map((line) => line.split('\t') as Line);
}

function changeOf(before: Line | undefined, after: Line | undefined): PolicyChange {
  const [key, product, reserve] = after ?? (before as Line);
  const [policy_id, coverage, currency] = JSON.parse(key);
  const change = new Money(after?.[2] ?? 0).minus(before?.[2] ?? 0).toFixed(placesIn(reserve));
  return {
    policy_id,
    coverage,
    currency,
    product: JSON.parse(product),
    before: before?.[2] ?? null,
    after: after?.[2] ?? null,
    change,
  };
}

/** Matches two policies.csv files in any order, holding about `partBytes` of them at a time. */
export async function comparePolicies(
  before: string,
  after: string,
  top: number,
  partBytes = 12 << 20,
): Promise<PolicyChanges> {
  const parts = Math.ceil(Math.max(statSync(before).size, statSync(after).size) / partBytes);
  const policies = { added: 0, removed: 0, changed: 0, unchanged: 0 };
  const largest = new Map<string, { size: number; was?: Line; is?: Line }[]>();
  const note = (was: Line | undefined, is: Line | undefined): void => {
    const size = Math.abs(Number(is?.[2] ?? 0) - Number(was?.[2] ?? 0));
    const same = was?.[2] === is?.[2];
    policies[!was ? 'added' : !is ? 'removed' : same ? 'unchanged' : 'changed']++;
    const currency = (is ?? (was as Line))[0].slice(-5, -2);
    const list = largest.get(currency) ?? [];
    if (same || size <= (list[top - 1]?.size ?? -1)) return;
    largest.set(currency, [...list, { size, was, is }].sort((a, b) => b.size - a.size).slice(0, top));
  };
  await inTemporaryFolder(async (scratch) => {
    await partition(before, join(scratch, 'before'), parts);
    await partition(after, join(scratch, 'after'), parts);
    for (let part = 0; part < parts; part++) {
      const unmatched = new Map(linesOf(join(scratch, `before${part}`)).map((line) => [line[0], line]));
      for (const line of linesOf(join(scratch, `after${part}`))) {
        note(unmatched.get(line[0]), line);
        unmatched.delete(line[0]);
      }
      for (const line of unmatched.values()) note(line, undefined);
    }
  });
  const lists = [...largest.keys()].sort().flatMap((currency) => largest.get(currency) ?? []);
  return { policies, largest_changes: lists.map(({ was, is }) => changeOf(was, is)) };
}
