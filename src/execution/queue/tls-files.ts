import { createPrivateKey, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { InputError, messageOf, systemCodeOf, unreadable } from '../../errors.js';

/** The names that redis-cli gives them. */
export const TLS_PARAMETERS = ['cacert', 'cert', 'key'] as const;
type Parameter = (typeof TLS_PARAMETERS)[number];

/** The PEM text of each file. */
export interface TlsFiles {
  readonly ca?: string;
  readonly cert?: string;
  readonly key?: string;
}

/** The value is never quoted, since a key or a password may have been put there by mistake. */
const namedBy = (parameter: Parameter): string => `that "${parameter}" names in the Redis URL`;

function read(parameter: Parameter, path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    // Node's own message quotes the path.
    const code = systemCodeOf(error);
    throw unreadable('file', namedBy(parameter), Object.assign(new Error(code), { code }));
  }
}

function parsed<Value>(parameter: Parameter, what: string, parse: () => Value): Value {
  try {
    return parse();
  } catch {
    throw new InputError(`The file ${namedBy(parameter)} holds no ${what} in PEM form.`);
  }
}

function checkPair(cert: string, key: string): void {
  const certificate = parsed('cert', 'certificate', () => new X509Certificate(cert));
  if (/BEGIN ENCRYPTED|Proc-Type: 4,ENCRYPTED/.test(key)) {
    throw new InputError(
      `The key ${namedBy('key')} is encrypted. Write a copy without the passphrase: openssl pkey -in OLD -out NEW`,
    );
  }
  if (!certificate.checkPrivateKey(parsed('key', 'private key', () => createPrivateKey(key)))) {
    throw new InputError(`The key ${namedBy('key')} does not match the certificate that "cert" names.`);
  }
  try {
    createSecureContext({ cert, key });
  } catch (error) {
    throw new InputError(`The certificate ${namedBy('cert')} cannot be used: ${messageOf(error)}.`);
  }
}

/** Reads and checks the files now: Node would ignore a bad authority, and report a bad key only in OpenSSL's words. */
export function readTlsFiles(parameters: URLSearchParams): TlsFiles {
  if (parameters.has('cert') !== parameters.has('key')) {
    throw new InputError('The Redis URL needs both cert=FILE and key=FILE, or neither. They may name the same file.');
  }
  const [ca, cert, key] = TLS_PARAMETERS.map((parameter) => {
    const path = parameters.get(parameter);
    return path === null ? undefined : read(parameter, path);
  });
  if (ca !== undefined) parsed('cacert', 'certificate', () => new X509Certificate(ca));
  if (cert !== undefined && key !== undefined) checkPair(cert, key);
  return { ca, cert, key };
}
