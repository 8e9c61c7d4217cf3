import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { SILENT } from '../../src/close/observer.js';
import { loadConfiguration } from '../../src/configuration/configuration.js';
import { pageToReturnTo } from '../../src/console/access.js';
import { buildConsole, ROUTES } from '../../src/console/server.js';
import { Service } from '../../src/service/service.js';
import { SIMPLE_CONFIG } from '../support/books.js';
import { reserves, workspace } from '../support/cli.js';
import { GOOD_BOOK, serveConsole } from '../support/console.js';

let site: Awaited<ReturnType<typeof serveConsole>>;
let run: string;
const tokens = {};

beforeAll(async () => {
  site = await serveConsole({ book: GOOD_BOOK });
  expect(await (await site.ask('', 'GET', '/sign-in')).text()).toContain('reserves token add');
  for (const role of ['viewer', 'operator', 'approver']) tokens[role] = await site.addToken(`the ${role}`, role);
  run = (await (await site.ask(tokens.approver, 'POST', '/api/runs', { period: '2025-12' })).json()).run_id;
  await site.settled(tokens.viewer, run);
});

/** Each route, the least role that may use it, and what that role gets for a request that changes nothing. */
const EXPECTED = [
  ['GET /healthz', 'anyone', 200],
  ['GET /sign-in', 'anyone', 200],
  ['POST /sign-in', 'anyone', 401],
  ['POST /sign-out', 'viewer', 303],
  ...[
    '/',
    '/runs/:run',
    '/compare',
    '/policy',
    '/metrics',
    '/api/openapi.json',
    '/api/periods',
    '/api/runs',
    '/api/runs/:run',
    '/api/runs/:run/audit',
    '/api/runs/:run/files/:name',
  ].map((url) => [`GET ${url}`, 'viewer', 200]),
  ['GET /api/runs/:run/policy', 'viewer', 400],
  ['GET /api/compare', 'viewer', 400],
  ['GET /start', 'operator', 200],
  ['GET /checks/:check', 'operator', 404],
  ['POST /checks/:check/start', 'operator', 404],
  ['POST /api/uploads', 'operator', 201],
  ...['/checks', '/api/checks', '/api/runs', '/api/runs/:run/rerun', '/runs/:run/cancel', '/api/runs/:run/cancel'].map(
    (url) => [`POST ${url}`, 'operator', 400],
  ),
  ...['/runs/:run/resume', '/api/runs/:run/resume'].map((url) => [`POST ${url}`, 'operator', 409]),
  // The approver started this run.
  ...['/runs/:run/approve', '/api/runs/:run/approve'].map((url) => [`POST ${url}`, 'approver', 403]),
];
const RANKS = ['anyone', 'viewer', 'operator', 'approver'];

test('the table has every route, and the OpenAPI document every route of the API', async () => {
  expect(EXPECTED.map(([name]) => name).sort()).toEqual(ROUTES.map(({ method, url }) => `${method} ${url}`).sort());
  const { paths } = await (await site.ask(tokens.viewer, 'GET', '/api/openapi.json')).json();
  const documented = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${path.replace(/{(\w+)}/g, ':$1')}`),
  );
  expect(documented.sort()).toEqual(
    EXPECTED.map(([name]) => name)
      .filter((name) => /api|metrics|healthz/.test(name))
      .sort(),
  );
});

test.each(EXPECTED)('%s is for %s and above', async (name, least, allowed) => {
  const [method, url] = name.split(' ');
  for (const [rank, role] of RANKS.entries()) {
    const response = await site.ask(
      tokens[role],
      method,
      url.replace(':run', run).replace(':name', 'policies.csv'),
      method === 'POST' ? {} : undefined,
    );
    const noToken = method === 'GET' && !/api|metrics/.test(url) ? 303 : 401;
    const permitted = rank >= RANKS.indexOf(least);
    expect([role, response.status, (await response.text()).includes('That needs the role')]).toEqual([
      role,
      permitted ? allowed : rank === 0 ? noToken : 403,
      !permitted && rank > 0,
    ]);
  }
});

test('the health check tells nothing else, and an unknown or wrong token gets 401', async () => {
  expect(await (await site.ask('', 'GET', '/healthz')).json()).toEqual({ status: 'ok' });
  for (const path of ['/api/runs', '/api/nothing', '/%61pi/runs'])
    expect((await site.ask('rsv_wrong', 'GET', path)).status).toBe(401);
  expect(site.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
});

test('a session is a guarded cookie; its forms need their secret and our origin; revoking ends it', async () => {
  const token = await site.addToken('leaver', 'operator');
  const signedIn = await site.ask('', 'POST', '/sign-in', new URLSearchParams({ token }));
  expect(signedIn.headers.get('set-cookie')).toMatch(/HttpOnly; SameSite=Strict/);
  const cookie = signedIn.headers.get('set-cookie').split(';')[0];
  const home = await site.ask('', 'GET', '/', undefined, { cookie });
  expect(home.headers.get('content-security-policy')).toMatch(/default-src 'none'.*frame-ancestors 'none'/);
  const [, form_secret] = /name="form_secret" value="(.*?)"/.exec(await home.text());
  const post = async (path, fields, headers) =>
    (await site.ask('', 'POST', path, new URLSearchParams(fields), { cookie, ...headers })).status;
  const resume = `/runs/${run}/resume`;
  expect([
    await post(resume, { form_secret }),
    await post(resume, {}),
    await post(resume, { form_secret }, { origin: 'http://127.0.0.1:1' }),
    await post(`/api${resume}`, {}),
  ]).toEqual([409, 403, 403, 401]);

  const stored = ['tokens.json', 'audit.jsonl'].map((name) => readFileSync(join(site.cwd, 'reports', name), 'utf8'));
  expect([...stored, site.running.stderr, cookie].join()).not.toContain(token);
  await reserves(['token', 'revoke', 'leaver'], site);
  expect([
    (await site.ask('', 'GET', '/', undefined, { cookie })).status,
    (await site.ask(token, 'GET', '/api/runs')).status,
  ]).toEqual([303, 401]);
});

test('a request cannot name a path, and a download cannot leave its folder', async () => {
  const status = async (...request) => (await site.ask(tokens.operator, ...request)).status;
  for (const body of [
    { portfolio: 'config/book.csv' },
    { config: 'config/close.yaml' },
    { upload_id: '../../config' },
    { period: '../2025' },
  ]) {
    expect(await status('POST', '/api/runs', { period: '2025-12', ...body })).toBe(400);
  }
  const folder = join(site.cwd, 'reports/2025-12', run);
  rmSync(join(folder, 'excluded.csv'));
  symlinkSync('../../tokens.json', join(folder, 'excluded.csv'));
  for (const name of ['..%2F..%2Ftokens.json', 'inputs%2Fclose.yaml', 'excluded.csv'])
    expect(await status('GET', `/api/runs/${run}/files/${name}`)).toBe(404);
});

test('sign-in returns to the page that was asked for, and never to another site', async () => {
  const asked = `/compare?before=${run}&after=${run}`;
  const address = (await site.ask('', 'GET', asked)).headers.get('location');
  expect(await (await site.ask('', 'GET', address)).text()).toContain(
    `name="next" value="${asked.replace('&', '&#38;')}"`,
  );
  const after = async (next) =>
    (await site.ask('', 'POST', '/sign-in', new URLSearchParams({ token: tokens.viewer, next }))).headers.get(
      'location',
    );
  expect(await after(asked)).toBe(asked);
  expect(await after('//127.0.0.1:1/')).toBe('/');
  for (const elsewhere of ['/\\127.0.0.1', 'http://127.0.0.1:1/', '/\t/127.0.0.1', ['/a']])
    expect(pageToReturnTo(elsewhere)).toBe('/');
});

test.each(['127.0.0.7:', '[::1]:'])('behind a proxy, the limit counts %sPORT as one client', async (client) => {
  const cwd = workspace({ 'config/close.yaml': `${SIMPLE_CONFIG}console: { behind_https: true }` });
  const app = await buildConsole(
    new Service(await loadConfiguration(join(cwd, 'config/close.yaml')), { out: cwd }, SILENT),
  );
  const statuses = [];
  for (const from of [...Array.from({ length: 11 }, (_, at) => client + (50_000 + at)), '127.0.0.8:50000'])
    statuses.push(
      (await app.inject({ method: 'POST', url: '/sign-in', body: {}, headers: { 'x-forwarded-for': from } }))
        .statusCode,
    );
  await app.close();
  expect(statuses.slice(-3)).toEqual([401, 429, 401]);
});

test('sign-in is rate-limited', async () => {
  const statuses = [];
  for (let attempt = 0; attempt < 11; attempt++)
    statuses.push((await site.ask('', 'POST', '/sign-in', new URLSearchParams({ token: 'x' }))).status);
  expect(statuses.at(-1)).toBe(429);
});
