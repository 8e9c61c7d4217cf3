import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import { sha256 } from '../files/hashes.js';
import { activeTokens } from '../record/tokens.js';
import { Refusal, type User } from './route.js';

const COOKIE = 'reserves_session';
const SESSION_SECONDS = 12 * 3600;
const MOST_SESSIONS = 10_000;

const secret = (): string => randomBytes(32).toString('base64url');
const sessionIdOf = (request: FastifyRequest): string =>
  new RegExp(`(?:^|; *)${COOKIE}=([\\w-]+)`).exec(request.headers.cookie ?? '')?.[1] ?? '';

/** Who is asking. The token file is read on every request, so that a revoked token ends its sessions at once. */
export class Access {
  private readonly sessions = new Map<string, { tokenHash: string; formSecret: string; until: number }>();

  constructor(
    private readonly out: string,
    private readonly overHttps: boolean,
  ) {}

  /** A cookie counts for pages and for reading the API. To change anything through the API takes the token itself. */
  userOf(request: FastifyRequest, isApi: boolean): User | undefined {
    const bearer = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
    if (bearer) return this.holderOf(sha256(bearer));
    const session = this.sessions.get(sessionIdOf(request));
    if (!session || session.until < Date.now() || (isApi && request.method === 'POST')) return undefined;
    const holder = this.holderOf(session.tokenHash);
    return holder && { ...holder, formSecret: session.formSecret };
  }

  /** Returns the cookie, if the token is good. */
  signIn(token: string): string | undefined {
    const tokenHash = sha256(token.trim());
    if (!this.holderOf(tokenHash)) return undefined;
    for (const [id, { until }] of this.sessions)
      if (until < Date.now() || this.sessions.size >= MOST_SESSIONS) this.sessions.delete(id);
    const id = secret();
    this.sessions.set(id, { tokenHash, formSecret: secret(), until: Date.now() + 1000 * SESSION_SECONDS });
    return this.cookie(id, SESSION_SECONDS);
  }

  signOut(request: FastifyRequest): string {
    this.sessions.delete(sessionIdOf(request));
    return this.cookie('', 0);
  }

  private holderOf(tokenHash: string): User | undefined {
    const token = activeTokens(this.out).find((each) => each.sha256 === tokenHash);
    return token && { name: token.name, role: token.role };
  }

  private cookie(id: string, seconds: number): string {
    return `${COOKIE}=${id}; Path=/; Max-Age=${seconds}; HttpOnly; SameSite=Strict${this.overHttps ? '; Secure' : ''}`;
  }
}

export function refuseOtherSites({ headers }: FastifyRequest): void {
  const { origin, host, 'sec-fetch-site': site } = headers;
  const ours = site
    ? site === 'same-origin' || site === 'none'
    : !origin || (URL.canParse(origin) && new URL(origin).host === host);
  if (!ours) throw new Refusal(403, 'The request came from another site.');
}

export function checkFormSecret({ formSecret }: User, sent: unknown): void {
  if (formSecret === undefined) return;
  const [expected, given] = [formSecret, String(sent)].map((text) => Buffer.from(sha256(text)));
  if (!timingSafeEqual(expected, given))
    throw new Refusal(403, 'The form is out of date. Reload the page and try again.');
}

/** Some proxies write the client as 203.0.113.7:51234 or [2001:db8::1]:51234, with a new port for each connection. */
export function withoutPort(address: string): string {
  return address.replace(/^\[(.*)\](:\d+)?$|^([^:]*):\d+$/, '$1$3');
}

/** Only a path of this site: a browser reads //host and /\host as another site. */
export function pageToReturnTo(asked: unknown): string {
  return typeof asked === 'string' && /^\/(?![/\\])[!-~]{0,2000}$/.test(asked) ? asked : '/';
}

export function signInAddress(asked: string): string {
  const next = pageToReturnTo(asked);
  return next === '/' ? '/sign-in' : `/sign-in?${new URLSearchParams({ next })}`;
}
