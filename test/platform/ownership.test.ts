import { execFileSync, spawnSync } from 'node:child_process';
import { chownSync, lstatSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { bookOf, plainRows, SIMPLE_CONFIG } from '../support/books.js';
import { BIN, close, ROOT, reserves, until, workspace } from '../support/cli.js';
import { serveConsole } from '../support/console.js';
import { skipWithout } from '../support/programs.js';

const [SERVICE, COLLEAGUE, GROUP] = [61_001, 61_002, 61_000];
const identityOf = (user) => ['--reuid', user, '--regid', user, '--groups', GROUP].map(String);

describe.skipIf(skipWithout('root, to act as other users', process.geteuid() === 0))(
  'a folder that several users work in',
  () => {
    let bin = BIN;
    // The checkout may be closed to other users, as it is under /root.
    beforeAll(() => {
      if (spawnSync('setpriv', [...identityOf(SERVICE), process.execPath, BIN, '--version']).status === 0) return;
      const copy = workspace();
      execFileSync('cp', ['-r', 'dist', 'node_modules', 'tables', 'package.json', copy], { cwd: ROOT });
      execFileSync('chmod', ['-R', 'a+rX', copy]);
      bin = join(copy, 'dist/cli/reserves.js');
    });

    function office() {
      const cwd = workspace({
        'config/close.yaml': `${SIMPLE_CONFIG}portfolio: { file: book.csv }`,
        'config/book.csv': bookOf(plainRows(2)),
      });
      const out = join(cwd, 'reports');
      execFileSync('chmod', ['-R', 'a+rX', cwd]);
      mkdirSync(out, { mode: 0o700 });
      chownSync(out, SERVICE, SERVICE);
      const as = (user) => ({ cwd, bin, wrapper: ['setpriv', ...identityOf(user)] });
      const everything = (pick) =>
        new Set(['', ...readdirSync(out, { recursive: true })].map((name) => pick(lstatSync(join(out, name)))));
      return { cwd, out, as, everything };
    }

    test("what root does there stays the owner's", async () => {
      const { cwd, as, everything } = office();
      const { manifest } = await close(['--local'], { cwd });
      await reserves(['token', 'add', 'auditor', '--role', 'viewer'], { cwd });
      expect((await reserves(['approve', manifest.run_id, '--by', 'Budi'], { cwd })).code).toBe(0);
      expect(everything(({ uid, mode }) => `${uid} ${(mode & 0o7777).toString(8)}`)).toEqual(
        new Set([`${SERVICE} 700`, `${SERVICE} 600`]),
      );
      expect((await close(['--local'], { ...as(SERVICE), period: '2026-01' })).manifest.previous_run.run_id).toBe(
        manifest.run_id,
      );
    });

    test('a file left to root fails the health check and raises an alert, and the doctor gives the cure', async () => {
      const { cwd, out, as } = office();
      const site = await serveConsole(as(SERVICE));
      const health = async () => (await site.ask('', 'GET', '/healthz')).status;
      expect(await health()).toBe(200);
      writeFileSync(join(out, 'audit.jsonl'), '', { mode: 0o600 });
      expect(await health()).toBe(503);
      expect(await reserves(['doctor'], { cwd })).toMatchObject({
        code: 1,
        stdout: expect.stringMatching(new RegExp(`audit.jsonl. Run: sudo chown -R ${SERVICE}:${SERVICE}`)),
      });
      await until(() => site.running.stderr.includes('The service may not use'));
      chownSync(join(out, 'audit.jsonl'), SERVICE, SERVICE);
      expect(await health()).toBe(200);
    });

    test('a colleague is told what to do, and can work there once it is shared', async () => {
      const { cwd, as, everything } = office();
      const { manifest } = await close(['--local'], as(SERVICE));
      const approve = () => reserves(['approve', manifest.run_id, '--by', 'Budi'], as(COLLEAGUE));
      expect(await approve()).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(/^reserves: This user may not use .* "reserves doctor"/),
      });
      expect((await reserves(['doctor'], as(COLLEAGUE))).stdout).toContain('sudo reserves share GROUP');
      expect((await reserves(['share', GROUP], { cwd })).code).toBe(0);
      expect((await approve()).code).toBe(0);
      const next = await close(['--local'], { ...as(COLLEAGUE), period: '2026-01' });
      expect((await reserves(['verify', next.manifest.run_id], as(SERVICE))).code).toBe(0);
      expect(everything(({ gid, mode }) => `${gid} ${(mode & 0o7777).toString(8)}`)).toEqual(
        new Set([`${GROUP} 2770`, `${GROUP} 660`]),
      );
    });
  },
);
