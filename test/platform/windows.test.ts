import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { close, reserves, until, workspace } from '../support/cli.js';
import { readWorkbook, rowsOf } from '../support/libreoffice.js';
import { skipWithout } from '../support/programs.js';
import { workbookOf } from '../support/xlsx.js';
import { skipUnlessInstalled, WINDOWS_NODE } from './installed-programs.js';
import { linuxPath, Wine, windowsPath } from './wine.js';

const RESULTS = ['policies.csv', 'summary.json', 'excluded.csv', 'rejects.csv'];
const FOLDER = 'Month end é';
const [NOVEMBER, DECEMBER] = ['my extracts\\november.csv', 'my extracts\\december book.xlsx'];

// The tests follow one user through a close, so each needs those before it.
describe.skipIf(skipWithout('wine') || skipUnlessInstalled(WINDOWS_NODE))("Windows's Node, under Wine", () => {
  const wine = new Wine();
  const [parent, onLinux] = [workspace(), workspace()];
  const cwd = join(parent, FOLDER);
  const runs = { windows: [], linux: [] };

  async function command(args, options = {}) {
    const { code, stdout, stderr } = await wine.reserves(args, { cwd, ...options }).done;
    expect(code, stdout + stderr).toBe(0);
    return stdout;
  }
  const json = async (...args) => JSON.parse(await command([...args, '--json']));

  function expectSameResults(directory, linux) {
    // Latin-1 keeps every byte, and a difference is shown as text.
    for (const name of RESULTS)
      expect(readFileSync(join(linuxPath(directory), name), 'latin1'), name).toBe(
        readFileSync(linux.path(name), 'latin1'),
      );
  }

  beforeAll(() => wine.setUp());
  afterAll(() => wine.stop());

  test('is Node 20 on win32', async () => {
    expect((await wine.node(['-p', 'process.platform + process.version']).done).stdout).toMatch(/^win32v20\./);
  });

  test('init writes a folder with a space and an accent in its name', async () => {
    expect(await command(['init', FOLDER], { cwd: parent })).toContain(`${FOLDER}\\config\\close.yaml`);
    const sample = readFileSync(join(cwd, 'config/sample-portfolio.csv'), 'utf8');
    const configuration = join(cwd, 'config/close.yaml');
    // As Notepad saves them.
    const saved = (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`;
    writeFileSync(configuration, saved(readFileSync(configuration, 'utf8')));
    mkdirSync(join(cwd, 'my extracts'));
    writeFileSync(join(cwd, linuxPath(NOVEMBER)), saved(sample));
    writeFileSync(join(cwd, linuxPath(DECEMBER)), await workbookOf({ Book: Papa.parse(sample.trim()).data }));
    cpSync(cwd, onLinux, { recursive: true });
  });

  test.each([NOVEMBER, DECEMBER])('check reads %s', async (portfolio) => {
    const { counts } = await json('check', '--period', '2025-12', '--portfolio', `.\\${portfolio}`);
    expect(counts).toMatchObject({ read: 3000, rejected: 0 });
  });

  test.each([
    ['2025-11', NOVEMBER],
    ['2025-12', DECEMBER],
  ])('run closes %s from %s with the same bytes as Linux', async (period, portfolio) => {
    const run = await json(
      'run',
      '--period',
      period,
      '--portfolio',
      windowsPath(join(cwd, portfolio)),
      '--workers',
      '2',
    );
    const linux = await close(['--local', '--portfolio', linuxPath(portfolio)], { cwd: onLinux, period });
    expect(run.previous_run?.run_id).toBe(runs.windows.at(-1)?.run_id);
    runs.windows.push(run);
    runs.linux.push(linux);
    expectSameResults(run.directory, linux);
    const reports = [join(linuxPath(run.directory), 'reserve-report.xlsx'), linux.path('reserve-report.xlsx')];
    const [own, other] = (await Promise.all(reports.map(readWorkbook))).map((book) =>
      rowsOf(book, 'By product').slice(2),
    );
    expect(own).toEqual(other);
  });

  test('runs, verify and approve find the runs, and Linux verifies them too', async () => {
    const [november, december] = runs.windows.map(({ run_id }) => run_id);
    expect((await json('runs')).map(({ run_id }) => run_id)).toEqual([december, november]);
    await command(['verify', december]);
    expect(await command(['approve', december, '--by', 'Chief Actuary'])).toContain(december);
    expect(await command(['runs'])).toMatch(/approved/i);
    expect(await reserves(['verify', december], { cwd })).toMatchObject({ code: 0 });
  });

  test('rerun gives the same bytes again, and compare finds the same inputs', async () => {
    const { run_id } = runs.windows[1];
    const again = await json('rerun', run_id, '--reason', 'A second look');
    expectSameResults(again.directory, runs.linux[1]);
    expect(await command(['compare', run_id, again.run_id])).toContain(
      'The portfolio file is the same.\nThe assumptions are the same.',
    );
  });

  test('explain writes a workbook with the reserve of the close', async () => {
    const [{ policy_id, reserve }] = runs.linux[1].csv('policies.csv');
    const args = ['--period', '2025-12', '--run', runs.windows[1].run_id, '--xlsx', 'my extracts\\one policy.xlsx'];
    expect((await json('explain', policy_id, ...args)).reserve).toBe(reserve);
    const rows = rowsOf(await readWorkbook(join(cwd, 'my extracts/one policy.xlsx')), 'Policy');
    expect(rows.find(([label]) => label === 'Reserve')[1]).toBe(Number(reserve));
  });

  test('a gross premium book, with every report option, has the same bytes as on Linux', async () => {
    for (const period of ['2024', '2025']) {
      const run = await json('run', '--period', period, '--config', 'config\\whole-book.yaml', '--out', 'whole book');
      const args = ['--local', '--config', 'config/whole-book.yaml', '--out', 'whole book'];
      expectSameResults(run.directory, await close(args, { cwd: onLinux, period }));
    }
  });

  // A file that is still open keeps its folder from being removed, and that error would hide the refusal.
  test.each(['check', 'run'])(
    '%s refuses a workbook that is damaged or is no portfolio, with exit code 2',
    async (name) => {
      const good = readFileSync(join(cwd, linuxPath(DECEMBER)));
      const books = {
        'damaged.xlsx': Buffer.from(good).fill(0, good.length >> 1, 100 + (good.length >> 1)),
        'other.xlsx': await workbookOf({ Other: [['Name'], ['A']] }),
      };
      for (const [file, bytes] of Object.entries(books)) {
        writeFileSync(join(cwd, file), bytes);
        const { code, stderr } = await wine.reserves([name, '--period', '2026-01', '--portfolio', file], { cwd }).done;
        expect(code, stderr).toBe(2);
        expect(stderr).not.toMatch(/ENOTEMPTY|EPERM|EBUSY/);
      }
    },
  );

  test('serve starts a close through the API, in the folder that RESERVES_OUT names', async () => {
    const env = { RESERVES_OUT: windowsPath(join(cwd, 'served runs')) };
    const token = (await command(['token', 'add', 'operations', '--role', 'operator'], { env })).trim();
    const service = wine.reserves(['serve', '--port', '0'], { cwd, env });
    const url = await until(() => /"url":"(.*?)"/.exec(service.output().stderr)?.[1], 'the console');
    const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
    const ask = async (path, request = {}) => (await fetch(url + path, { headers, ...request })).json();
    const { run_id } = await ask('/api/runs', { method: 'POST', body: JSON.stringify({ period: '2025-11' }) });
    const finished = await until(async () => {
      const run = await ask(`/api/runs/${run_id}`);
      return run.status !== 'running' && run;
    });
    expect(finished, service.output().stderr).toMatchObject({ status: 'complete', started_by: 'operations' });
    expectSameResults(join(cwd, 'served runs/2025-11', run_id), runs.linux[0]);
  });
});
