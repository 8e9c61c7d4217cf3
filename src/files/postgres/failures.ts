import pg from 'pg';
import { messageOf, systemCodeOf } from '../../errors.js';

const WRONG_PASSWORD = '28P01';
const NO_TLS = /does not support SSL/;

const ADVICE: readonly [cause: RegExp, advice: string][] = [
  [
    /ALTNAME_INVALID/,
    'Use the host name that is in the certificate, or give sslmode=verify-ca with sslrootcert=FILE in the URL.',
  ],
  [
    /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)|CERT_(UNTRUSTED|SIGNATURE|HAS_EXPIRED|NOT_YET)|INVALID_(CA|PURPOSE)/,
    "The server's certificate is checked, even with sslmode=require. Add sslrootcert=FILE to the URL, naming the certificate of its authority. To encrypt with no check, give sslmode=no-verify.",
  ],
  [NO_TLS, 'The URL or PGSSLMODE asks for TLS. To connect without it, give sslmode=disable.'],
  [/multiple commands/, 'The query must be one SELECT statement.'],
  [/client password must be/, 'The server asks for a password. Give it in the URL, or in PGPASSWORD.'],
];

/** The cause, and what mends it. */
export function inWords(error: unknown): string {
  const cause = messageOf(error) || systemCodeOf(error) || 'no cause was given';
  const hint = error instanceof pg.DatabaseError ? error.hint : undefined;
  const advice = ADVICE.find(([pattern]) => pattern.test(`${systemCodeOf(error)} ${cause}`))?.[1] ?? hint;
  return `${cause.replace(/[.:\s]*$/, '.')}${advice ? ` ${advice}` : ''}`;
}

/** A server that was reached may take the other kind of connection. A wrong password is never sent twice. */
export function isWorthAnotherTry(error: unknown, reached: boolean): boolean {
  return reached && systemCodeOf(error) !== WRONG_PASSWORD && !/timeout expired/.test(messageOf(error));
}

/** That a server has no TLS is no news when the try without it failed too. */
export function connectionFailure(errors: readonly unknown[]): string {
  const telling = errors.filter((error) => !NO_TLS.test(messageOf(error)));
  return [...new Set((telling.length > 0 ? telling : errors).map(inWords))].join(' On a second try: ');
}
