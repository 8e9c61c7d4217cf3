import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { logAction, readAuditLog } from '../../src/record/audit-log.js';
import { acknowledgeBreaks, acknowledgedBreaks, openBreaks } from '../../src/record/log-breaks.js';
import { workspace } from '../support/cli.js';

const note = (out, actor = 'Ayu') => logAction(out, { action: 'verified', actor });
const texts = (out) => openBreaks(out).map(({ text }) => text);

async function logOf(count) {
  const out = workspace();
  for (let at = 0; at < count; at++) await note(out, `user ${at + 1}`);
  const path = join(out, 'audit.jsonl');
  return { out, edit: (change) => writeFileSync(path, change(readFileSync(path, 'utf8'))) };
}

test.each([
  ['its last entry gone', (text) => text.replace(/.*\n$/, ''), /entry 4 is gone/],
  ['emptied', () => '', /entries 1 to 4 are gone/],
  ['a middle entry gone', (text) => text.replace(/\n.*/, ''), /Line 2 .* entry 2 is gone/],
  ['an entry altered', (text) => text.replace('user 2', 'user 9'), /Line 2 .* altered/],
  ['its last line damaged', (text) => text.replace(/.{9}\n$/, '\n'), /Line 4 .* damaged/],
])('a log with %s is acknowledged for good, and a later break is not', async (_, change, words) => {
  const { out, edit } = await logOf(4);
  edit(change);
  expect(texts(out)[0]).toMatch(words);
  await acknowledgeBreaks(out, 'Budi', 'Restored');
  await note(out);
  expect([texts(out), acknowledgedBreaks(out)[0]]).toEqual([
    [],
    expect.stringMatching(/Acknowledged by Budi at .*: Restored$/),
  ]);
  edit((text) => text.replace(/.*\n$/, ''));
  expect(texts(out)).toEqual([expect.stringContaining('entry 6 is gone')]);
});

test('an approval is missed even when the head is restored with the log', async () => {
  const { out } = await logOf(2);
  const backup = workspace();
  cpSync(out, backup, { recursive: true, filter: (path) => !path.includes('.locks') });
  await logAction(out, { action: 'approved', actor: 'Budi', run_id: 'R', period: '2025-11' });
  cpSync(backup, out, { recursive: true });
  expect(texts(out)).toEqual([expect.stringContaining('no longer shows that Budi approved run R of 2025-11')]);
});

test('a log that Notepad has saved loses nothing', async () => {
  const { out, edit } = await logOf(3);
  edit((text) => `\ufeff${text.trim().replaceAll('\n', '\r\n')}`);
  await note(out);
  expect([texts(out), readAuditLog(out).map(({ number }) => number)]).toEqual([[], [1, 2, 3, 4]]);
});

test('an acknowledgement needs a break and a reason, and counts only while it is intact', async () => {
  const { out, edit } = await logOf(2);
  await expect(acknowledgeBreaks(out, 'Budi', 'Why not')).rejects.toThrow('no break');
  edit((text) => text.replace('user 1', 'user 9'));
  expect(() => acknowledgeBreaks(out, 'Budi', ' ')).toThrow('needs a reason');
  await acknowledgeBreaks(out, 'Budi', 'A typing error');
  edit((text) => text.replace('A typing error', 'Another reason'));
  expect(texts(out)).toEqual([expect.stringContaining('Line 1'), expect.stringContaining('Line 3')]);
});
