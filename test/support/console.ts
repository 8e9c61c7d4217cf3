import { HEADER, SIMPLE_CONFIG } from './books.js';
import { reserves, start, until, workspace } from './cli.js';

export const MARKUP = '<img src=x onerror=alert(1)>';
export const GOOD_BOOK = `${HEADER}\n${MARKUP},LIFE,2010-03-15,M,35,500000000,,20,12\n2,ENDOW,2020-01-31,F,30,100000000,20,,1\n`;
export const BAD_BOOK = `${GOOD_BOOK}3,${MARKUP},2020-01-31,F,30,100000000,20,,1\n`;

/** A service with its console on a free port of loopback. */
export async function serveConsole({ book = BAD_BOOK, cwd = undefined, bin = undefined, ...options } = {}) {
  const folder =
    cwd ??
    workspace({
      'config/close.yaml': `${SIMPLE_CONFIG}portfolio: { file: book.csv }\nconsole: { upload_mb: 1 }`,
      'config/book.csv': book,
    });
  const running = start(['serve', '--port', 0, '--local', '--workers', 1], { cwd: folder, bin, ...options });
  const url = await until(() => /"url":"(.*?)"/.exec(running.stderr)?.[1], 'the console');
  const addToken = async (name, role) =>
    (await reserves(['token', 'add', name, '--role', role], { cwd: folder })).stdout.trim();
  const ask = (token, method, path, body = undefined, headers = {}) => {
    const json = body?.constructor === Object;
    return fetch(url + path, {
      method,
      redirect: 'manual',
      body: json ? JSON.stringify(body) : body,
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(json && { 'content-type': 'application/json' }),
        ...headers,
      },
    });
  };
  const settled = (token, runId) =>
    until(async () => {
      const run = await (await ask(token, 'GET', `/api/runs/${runId}`)).json();
      return run.status !== 'running' && run;
    });
  return { cwd: folder, url, running, addToken, ask, settled };
}
