import { readFileSync } from 'node:fs';
import type { ConnectionOptions } from 'node:tls';
import { InputError, unreadable } from '../../errors.js';

/** The TLS of one try at connecting; false for none. */
export type Encryption = ConnectionOptions | false;

export interface Address {
  /** Without its TLS parameters, which pg would read in its own way and warn about. */
  readonly url: string;
  /** To be tried in this order. */
  readonly encryptions: readonly Encryption[];
}

const TLS_PARAMETER = /^(ssl|sslmode|sslrootcert|sslcert|sslkey|uselibpqcompat)=/;
/** The values of pg's own `ssl` parameter. Any other asks for a checked certificate. */
const SSL_MODES: Record<string, string> = { 0: 'disable', false: 'disable', 'no-verify': 'no-verify' };

function modeOf(parameters: URLSearchParams): string {
  const [mode, ssl] = [parameters.get('sslmode'), parameters.get('ssl')];
  if (mode === 'require' && parameters.get('uselibpqcompat') === 'true')
    return parameters.get('sslrootcert') ? 'verify-ca' : 'no-verify';
  if (mode) return mode;
  const namesFile = ['sslrootcert', 'sslcert', 'sslkey'].some((name) => parameters.get(name));
  if (namesFile) return 'require';
  if (ssl) return SSL_MODES[ssl] ?? 'require';
  return parameters.get('sslnegotiation') === 'direct' ? 'require' : process.env.PGSSLMODE || 'prefer';
}

function fileIn(name: string, path: string | undefined): string | undefined {
  try {
    return path && path !== 'system' ? readFileSync(path, 'utf8') : undefined;
  } catch (error) {
    throw unreadable(`${name} file`, path as string, error);
  }
}

/** As psql reads sslmode, except that `require` checks the certificate. So does a mode that is not known. */
function encryptionsOf(parameters: URLSearchParams): Encryption[] {
  const mode = modeOf(parameters);
  if (mode === 'disable') return [false];
  const file = (name: string): string | undefined =>
    fileIn(name, parameters.get(name) || process.env[`PG${name.toUpperCase()}`]);
  const own = { cert: file('sslcert'), key: file('sslkey') };
  const unchecked = { ...own, rejectUnauthorized: false };
  if (mode === 'no-verify') return [unchecked];
  if (mode === 'prefer' && !parameters.get('sslrootcert')) return [unchecked, false];
  if (mode === 'allow' && !parameters.get('sslrootcert')) return [false, unchecked];
  const checked = { ...own, ca: file('sslrootcert'), rejectUnauthorized: true };
  // Anyone can have a certificate from a public authority, so without a named one the host's name is checked too.
  return [mode === 'verify-ca' && checked.ca ? { ...checked, checkServerIdentity: () => undefined } : checked];
}

/** From the URL in an environment variable. */
export function addressIn(variable: string): Address {
  const url = process.env[variable];
  if (!url)
    throw new InputError(`The environment variable ${variable}, which should hold the PostgreSQL URL, is not set.`);
  // With a bare / ? or # in the password, part of it would be taken for the host and shown in an error.
  if (!/^postgres(ql)?:\/\//.test(url) || /^[^/]*\/\/[^@/?#]*:[^@/?#]*[/?#][^=]*@/.test(url)) {
    throw new InputError(`${variable} must be a URL such as postgres://user:password@host/database, percent-encoded.`);
  }
  const [, server, query = ''] = /^([^?]*)(?:\?([^#]*))?/.exec(url.trim()) as RegExpExecArray;
  const others = query.split('&').filter((parameter) => !TLS_PARAMETER.test(parameter));
  return { url: `${server}?${others.join('&')}`, encryptions: encryptionsOf(new URLSearchParams(query)) };
}
