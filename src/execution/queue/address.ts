import { isIP } from 'node:net';
import type { RedisOptions } from 'ioredis';
import { InputError } from '../../errors.js';

export interface RedisAddress {
  /** Safe to print: no user name or password. */
  readonly label: string;
  readonly options: Pick<RedisOptions, 'host' | 'port' | 'path' | 'db' | 'username' | 'password' | 'tls'>;
}

/** The URL is never quoted back, since it may hold a password. */
export function parseRedisUrl(text: string): RedisAddress {
  try {
    const url = new URL(text.trim());
    const password = decodeURIComponent(url.password) || (url.searchParams.get('password') ?? undefined);
    const credentials = { username: decodeURIComponent(url.username) || undefined, password };
    if (url.protocol === 'unix:') {
      return { label: `unix://${url.pathname}`, options: { ...credentials, path: decodeURIComponent(url.pathname) } };
    }
    const db = url.pathname.slice(1) || (url.searchParams.get('db') ?? '0');
    const whole = url.hostname && !url.hash && !url.search.includes('@') && /^\d+$/.test(db);
    if (whole && (url.protocol === 'redis:' || url.protocol === 'rediss:')) {
      const host = url.hostname.replace(/^\[|\]$/g, '');
      const port = Number(url.port || 6379);
      const tls = url.protocol === 'rediss:' ? { servername: isIP(host) ? undefined : host } : undefined;
      return {
        label: `${url.protocol}//${url.hostname}:${port}${db === '0' ? '' : `/${db}`}`,
        options: { ...credentials, host, port, db: Number(db), tls },
      };
    }
  } catch {
    // Reported below, without the text.
  }
  throw new InputError(
    'The Redis URL is not valid. Write redis://host:6379, rediss://user:password@host:6380/0 or unix:///path/to/socket, ' +
      'with any / ? # @ or % in the password percent-encoded.',
  );
}
