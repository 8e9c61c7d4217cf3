import { cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { withoutSecrets } from '../../src/configuration/secrets.js';
import { Money } from '../../src/money/money.js';
import { comparePolicies } from '../../src/record/compare-policies.js';
import { HEADER, SIMPLE_CONFIG } from '../support/books.js';
import { close, ROOT, reserves, withRun, workspace } from '../support/cli.js';
import { patchedBuild } from '../support/faults.js';

const row = (id, sum, age = 35) => `${id},ENDOW,2020-03-15,M,${age},${sum},20,,12`;
const CONFIG = `${SIMPLE_CONFIG.replace('tmi-2019', 'ours.csv')}portfolio: { file: book.csv }
redis: redis://:hunter2@127.0.0.1:1
webhook: { url: "http://127.0.0.1:1/hunter2" }
`;
let cwd: string;
let first: Awaited<ReturnType<typeof close>>;
let second: typeof first;
const command = (...args) => reserves(args, { cwd });
const json = async (...args) => JSON.parse((await command(...args, '--json')).stdout);
const id = (run) => run.manifest.run_id;

beforeAll(async () => {
  cwd = workspace({
    'config/close.yaml': CONFIG,
    'config/ours.csv': readFileSync(join(ROOT, 'tables/tmi-2011.csv')),
    'config/book.csv': [HEADER, row('A', 1e8), row('B', 2e8), row('C', 3e8, 350)].join('\n'),
    'corrected.csv': [HEADER, row('C', 3e8), row('B', 2.5e8), row('A', 1e8)].join('\n'),
    'lower.yaml': SIMPLE_CONFIG.replace('0.05', '0.04'),
  });
  first = await close(['--local', '--by', 'preparer', '--reason', 'Month end'], { cwd });
  // From here on, only the archive has the inputs.
  rmSync(join(cwd, 'config'), { recursive: true });
  second = withRun(
    await command(
      'rerun',
      id(first),
      '--reason',
      'Age mended',
      '--portfolio',
      'corrected.csv',
      '--by',
      'preparer',
      '--local',
      '--json',
    ),
  );
});

test('a run records who and why, for its owner alone, with no secret', () => {
  expect(first.manifest).toMatchObject({
    started_by: 'preparer',
    reason: 'Month end',
    status: 'complete_with_rejects',
  });
  expect(first.manifest.inputs.map(({ name }) => name)).toEqual(['book.csv', 'close.yaml', 'ours.csv']);
  for (const name of readdirSync(join(cwd, 'reports'), { recursive: true })) {
    const path = join(cwd, 'reports', name);
    expect(statSync(path).mode & 0o077, name).toBe(0);
    if (statSync(path).isFile()) expect(readFileSync(path, 'utf8')).not.toContain('hunter2');
  }
});

test.each([
  'redis: "rediss://u:hun,ter}2@host"',
  'redis: >-\n  redis://host?password=hunter2\ncompany: x',
  'company: &a https://host/hunter2\nwebhook:\n  url: *a',
  '# redis: redis://:hunter2@host\n# webhook: { url: https://host/hunter2 }',
])('no secret is archived from %j', (yaml) => {
  expect(String(withoutSecrets(Buffer.from(yaml)))).not.toMatch(/ter.?2/);
});

test('a rerun from the archive gives the same bytes; runs lists all, newest first', async () => {
  const again = withRun(await command('rerun', id(first).slice(-4), '--reason', 'Audit', '--local', '--json'));
  expect([again.code, again.text('policies.csv'), again.manifest.rerun_of]).toEqual([
    3,
    first.text('policies.csv'),
    id(first),
  ]);
  expect(await json('runs')).toMatchObject(
    [again, second, first].map(({ manifest: { run_id, period, status, totals } }) => ({
      run_id,
      period,
      status,
      totals,
    })),
  );
  expect((await command('rerun', id(first))).code).toBe(2);
});

test('compare gives products, assumptions and the largest moves', async () => {
  const [a, b, c] = ['A', 'B', 'C'].map(
    (name) => second.csv('policies.csv').find((policy) => policy.policy_id === name).reserve,
  );
  const corrected = await json('compare', id(first), id(second));
  expect(corrected).toMatchObject({
    assumptions: [],
    same_portfolio: false,
    policies: { added: 1, removed: 0, changed: 1, unchanged: 1 },
  });
  expect(corrected.largest_changes).toMatchObject([
    { policy_id: 'C', before: null, change: c },
    { policy_id: 'B', after: b },
  ]);
  expect(corrected.products).toMatchObject([{ product: 'ENDOW', after: new Money(a).plus(b).plus(c).toFixed(2) }]);
  const lower = withRun(
    await command('rerun', id(second), '--reason', 'New basis', '--config', 'lower.yaml', '--local', '--json'),
  );
  expect((await command('compare', id(second), id(lower))).stdout).toContain('bases.net.interest: 0.05 → 0.04');
});

test('compare matches rows in any order when they are dealt into many files', async () => {
  const file = (ids, reserve) =>
    `policy_id,coverage,currency,product,reserve\n${ids.map((n) => `${n},,IDR,X,${reserve(n)}.00\n`).join('')}`;
  const ids = Array.from({ length: 3000 }, (_, n) => n);
  const folder = workspace({ a: file(ids, () => 5), b: file(ids.slice(1).reverse(), (n) => (n % 1000 === 7 ? n : 5)) });
  const { policies, largest_changes } = await comparePolicies(join(folder, 'a'), join(folder, 'b'), 3, 2000);
  expect(policies).toEqual({ added: 0, removed: 1, changed: 3, unchanged: 2996 });
  expect(largest_changes.map(({ change }) => change)).toEqual(['2002.00', '1002.00', '-5.00']);
});

test('approval needs another person, and a reason for rejects or to supersede', async () => {
  const approve = (run, ...flags) => command('approve', id(run), ...flags);
  const refusal = (words) => ({ code: 2, stderr: expect.stringContaining(words) });
  expect(await approve(first, '--by', ' Preparer ', '--reason', 'x')).toMatchObject(refusal('someone else'));
  expect(await approve(first, '--by', 'actuary')).toMatchObject(refusal('rejected rows'));
  expect((await approve(first, '--by', 'actuary', '--reason', 'Immaterial')).code).toBe(0);
  expect(await approve(second, '--by', 'actuary')).toMatchObject(refusal('supersede'));
  expect(await json('approve', id(second), '--by', 'actuary', '--reason', 'Corrected')).toMatchObject({
    details: { supersedes: id(first) },
  });
  expect((await json('runs')).filter(({ approved }) => approved)).toMatchObject([
    { run_id: id(second), approved_by: 'actuary' },
  ]);
  // The next period starts from the approved run, though a later one exists.
  const next = await close(['--local', '--config', 'lower.yaml', '--portfolio', 'corrected.csv'], {
    cwd,
    period: '2026-01',
  });
  expect(next.manifest.previous_run.run_id).toBe(id(second));
});

describe('verify', () => {
  test('passes an untouched run', async () => {
    expect(await json('verify', id(first), '--all')).toMatchObject({ ok: true, recomputed: 2 });
  });

  test.each([
    [
      'RUN/policies.csv',
      (text) => text.replace(/\d\n$/, (digit) => `${(Number(digit) + 1) % 10}\n`),
      /policies.csv has been altered.*does not add up to the reserve/s,
    ],
    ['RUN/manifest.json', (text) => text.replace('preparer', 'another'), /manifest.json has been altered/],
    ['RUN/inputs/tables/ours.csv', (text) => `${text}\n`, /ours.csv has been altered/],
    ['audit.jsonl', (text) => text.replace('Month end', 'Year end'), /Line 1 of audit.jsonl has been altered/],
    ['audit.jsonl', (text) => text.replace(/\n.*/, ''), /Line 2 of audit.jsonl does not follow/],
    ['audit.jsonl', (text) => text.replace(/.*\n$/, ''), /has lost entries/],
  ])('catches a change to %s', async (name, change, message) => {
    const out = workspace();
    cpSync(join(cwd, 'reports'), out, { recursive: true, preserveTimestamps: true });
    const path = join(out, name.replace('RUN', `2025-12/${id(second)}`));
    writeFileSync(path, change(readFileSync(path, 'utf8')));
    expect(await command('verify', id(second), '--out', out)).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(message),
    });
  });

  test('catches a wrong formula, though every hash holds and it runs in the faulty build', async () => {
    const bin = patchedBuild('actuarial/fractional.js', '(12 * m * m)', '(13 * m * m)');
    const options = { cwd, bin };
    const wrong = await close(
      ['--local', '--config', 'lower.yaml', '--portfolio', 'corrected.csv', '--out', 'wrong'],
      options,
    );
    const { code, stdout } = await reserves(['verify', id(wrong), '--out', 'wrong'], options);
    expect([code, stdout]).toEqual([1, expect.stringMatching(/Policy C: net_premium is [\d.]+, and recomputes as/)]);
    expect(stdout).not.toContain('altered');
  });
});
