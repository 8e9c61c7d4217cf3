import { isIP } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import type { RedisOptions } from 'ioredis';
import { InputError } from '../../errors.js';
import { readTlsFiles, TLS_PARAMETERS } from './tls-files.js';

export interface RedisAddress {
  /** Safe to print: no user name or password. */
  readonly label: string;
  readonly options: Pick<RedisOptions, 'host' | 'port' | 'path' | 'db' | 'username' | 'password'> & {
    tls?: ConnectionOptions;
  };
}

function tlsOf(url: URL, host = ''): ConnectionOptions | undefined {
  if (url.protocol === 'rediss:')
    return { servername: isIP(host) ? undefined : host, ...readTlsFiles(url.searchParams) };
  const misplaced = TLS_PARAMETERS.find((parameter) => url.searchParams.has(parameter));
  if (misplaced) throw new InputError(`The Redis URL has "${misplaced}", which is for TLS. Begin it with rediss://.`);
  return undefined;
}

/** The URL is never quoted back, since it may hold a password. */
export function parseRedisUrl(text: string): RedisAddress {
  try {
    const url = new URL(text.trim());
    const password = decodeURIComponent(url.password) || (url.searchParams.get('password') ?? undefined);
    const credentials = { username: decodeURIComponent(url.username) || undefined, password };
    if (url.protocol === 'unix:') {
      const path = decodeURIComponent(url.pathname);
      return { label: `unix://${url.pathname}`, options: { ...credentials, path, tls: tlsOf(url) } };
    }
    const db = url.pathname.slice(1) || (url.searchParams.get('db') ?? '0');
    const whole = url.hostname && !url.hash && !url.search.includes('@') && /^\d+$/.test(db);
    if (whole && (url.protocol === 'redis:' || url.protocol === 'rediss:')) {
      const host = url.hostname.replace(/^\[|\]$/g, '');
      const port = Number(url.port || 6379);
      return {
        label: `${url.protocol}//${url.hostname}:${port}${db === '0' ? '' : `/${db}`}`,
        options: { ...credentials, host, port, db: Number(db), tls: tlsOf(url, host) },
      };
    }
  } catch (error) {
    // Any other is reported below, without the text.
    if (error instanceof InputError) throw error;
  }
  throw new InputError(
    'The Redis URL is not valid. Write redis://host:6379, rediss://user:password@host:6380/0 or unix:///path/to/socket, ' +
      'with any / ? # @ or % in the password, and any # or @ in the name of a file, percent-encoded.',
  );
}
