import { messageOf, RunFailure, systemCodeOf } from '../../errors.js';
import type { RedisAddress } from './address.js';
import { NoAnswer } from './patience.js';

// What Redis and the network report, put as a cause and its remedy.

export const REPLICA =
  'it is a replica and not the primary, as happens after a failover. The URL must lead to the primary';
export const CLUSTER = 'Redis Cluster is not supported. Use a server with cluster-enabled no, or use --local';
export const SEE_RIGHTS = 'docs/redis.md gives the ACL SETUSER line that grants what is needed';

const CLOSED = /Connection is closed|ECONNRESET|EPIPE|socket disconnected/;
const UNTRUSTED = /SELF_SIGNED_CERT|UNABLE_TO_VERIFY_LEAF|UNABLE_TO_GET_ISSUER|CERT_SIGNATURE_FAILURE/;
const ADD_CERTIFICATE = 'add cert=FILE and key=FILE to the URL';

/** UNBLOCKED is what a waiting client is told when its server is demoted. */
export function isFromReplica(error: unknown): boolean {
  return /\b(READONLY|MASTERDOWN)\b|^UNBLOCKED .*instance state changed/.test(messageOf(error));
}

/** Redis 6 and 7.0 word a refusal inside a script differently, and do not name the command. */
export function isDenial(error: unknown): boolean {
  return /\bNOPERM\b|user executing the script can't|ACL failure in script/.test(messageOf(error));
}

/** An error reply or a network error, and not one of BullMQ's own, such as a lost lock. */
export function isRedisFault(error: Error): boolean {
  return error.name === 'ReplyError' || 'syscall' in error;
}

function denial(error: unknown): string {
  const message = messageOf(error);
  const named = /run the '([^']+)' command/.exec(message)?.[1];
  if (named) return `this user may not run ${named.toUpperCase()} (NOPERM)`;
  const sent = (error as { command?: { name: string } }).command?.name;
  return sent && message.startsWith('NOPERM')
    ? `this user may not run ${sent.toUpperCase()} on the keys of reserve-close (NOPERM)`
    : 'this user may not run a command inside a script (NOPERM), and ACL LOG names it';
}

function causeOf(error: unknown): string {
  const message = messageOf(error) || (systemCodeOf(error) ?? '');
  if (error instanceof NoAnswer) return `${message}. Check that it is not frozen, overloaded or cut off`;
  if (isFromReplica(error)) return REPLICA;
  if (isDenial(error)) return `${denial(error)}. ${SEE_RIGHTS}`;
  if (/^(CLUSTERDOWN|MOVED|CROSSSLOT) |not allowed in cluster mode/.test(message)) return CLUSTER;
  if (/\bOOM\b/.test(message)) return 'it is out of memory. Raise maxmemory, or lower execution.chunk_kb';
  if (CLOSED.test(message)) return 'the connection was closed, as happens in a restart or a failover';
  // Redis quotes the arguments of a command that it does not know, and they may be a password or policies.
  return message.replace(/, with args beginning with.*|\.$/s, '');
}

function connectionCauseOf(error: unknown, { options: { tls } }: RedisAddress): string {
  const [message, code] = [messageOf(error), systemCodeOf(error) ?? ''];
  if (UNTRUSTED.test(code)) {
    const remedy = tls?.ca ? 'The cacert file must hold' : 'Add cacert=FILE to the URL, with';
    return `its certificate is not trusted (${message}). ${remedy} the certificate of the authority that signed it`;
  }
  if (/^(NOAUTH|WRONGPASS)/.test(message)) return `${causeOf(error)}. Check the user and password in the URL`;
  if (/ALERT_CERTIFICATE_REQUIRED/.test(code)) return `it requires a client certificate, so ${ADD_CERTIFICATE}`;
  // TLS 1.2 does not say why it ends a handshake, and the reason that TLS 1.3 gives can be lost in the reset.
  if (!CLOSED.test(message) && !/^ERR_SSL_.*ALERT/.test(code)) return causeOf(error);
  const closed = `it closed the connection${code && ` (${code})`}`;
  if (!tls) return `${closed}. If it requires TLS, write rediss://`;
  return tls.cert
    ? `${closed}. Check that the client certificate is in date, and signed by an authority that Redis trusts`
    : `${closed}. If it requires a client certificate, ${ADD_CERTIFICATE}`;
}

export function connectionFailure(address: RedisAddress, error: unknown): RunFailure {
  return new RunFailure(`Cannot reach Redis at ${address.label}: ${connectionCauseOf(error, address)}.`);
}

export function redisFailure(address: RedisAddress, error: unknown): RunFailure {
  return error instanceof RunFailure ? error : new RunFailure(`Redis at ${address.label} failed: ${causeOf(error)}.`);
}

export function refusal(address: RedisAddress, cause: string): RunFailure {
  return new RunFailure(`Redis at ${address.label} cannot be used: ${cause}.`);
}
