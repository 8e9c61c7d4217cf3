import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { bookOf, HEADER, plainRows, SIMPLE_CONFIG } from '../support/books.js';
import { close, ROOT, workspace } from '../support/cli.js';
import { workbookOf } from '../support/xlsx.js';

test('nothing is renamed while it is open, and a rename that is refused once is tried again', async () => {
  const rows = plainRows(3);
  const books = {
    '2025-10.xlsx': await workbookOf({ Book: [HEADER, ...rows].map((row) => row.split(',')) }),
    '2025-11.csv.gz': gzipSync(bookOf(rows)),
    '2025-12.csv': bookOf(rows),
  };
  const cwd = workspace({ 'config/close.yaml': `${SIMPLE_CONFIG}packs: [ojk]`, ...books });
  const env = { NODE_OPTIONS: `--import ${join(ROOT, 'test/support/windows-renames.mjs')}` };
  for (const name of Object.keys(books)) {
    const { code, stderr } = await close(['--local', '--portfolio', name], { cwd, env, period: name.slice(0, 7) });
    expect([code, stderr]).toEqual([0, expect.stringMatching(/renamed .*\.partial\n/)]);
  }
});
