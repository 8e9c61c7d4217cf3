import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Observer } from '../close/observer.js';
import type { WebhookSettings } from '../configuration/service-schema.js';
import { InputError, systemCodeOf } from '../errors.js';

export interface WebhookEvent {
  readonly event: 'success' | 'rejects' | 'failure' | 'alert';
  /** One sentence, under the name that chat services display. */
  readonly text: string;
  readonly [detail: string]: unknown;
}

const ANSWER_MILLISECONDS = 10_000;

/** Posts events as JSON. Sending never throws, nobody waits for it, and the URL is never logged. */
export class Webhook {
  private readonly url: URL;
  private readonly headers: Record<string, string> = { 'content-type': 'application/json' };
  private readonly sending = new Set<Promise<void>>();
  private readonly closing = new AbortController();

  constructor(
    private readonly settings: WebhookSettings,
    private readonly observer: Observer,
    private readonly firstPauseMilliseconds = 1000,
  ) {
    const text = settings.url ?? process.env[settings.url_env as string] ?? '';
    if (!/^https?:/.test(text) || !URL.canParse(text))
      throw new InputError(`${settings.url_env ?? 'webhook.url'} must hold the webhook's URL.`);
    this.url = new URL(text);
    const { username, password } = this.url;
    if (username)
      this.headers.authorization = `Basic ${Buffer.from(decodeURIComponent(`${username}:${password}`)).toString('base64')}`;
    this.url.username = this.url.password = '';
  }

  send(event: WebhookEvent): void {
    const sent = this.deliver(JSON.stringify({ id: randomUUID(), ...event })).finally(() => this.sending.delete(sent));
    this.sending.add(sent);
  }

  /** Lets each post in hand end, and tries no more. */
  async close(): Promise<void> {
    this.closing.abort();
    await Promise.all(this.sending);
  }

  private async deliver(body: string): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      const problem = await this.post(body);
      if (!problem) return;
      const last = attempt >= this.settings.attempts || this.closing.signal.aborted;
      this.observer.warn(`The webhook failed (${problem}); ${last ? 'giving up' : 'trying again'}`);
      if (last) return;
      await sleep(this.firstPauseMilliseconds * 3 ** (attempt - 1), undefined, { signal: this.closing.signal }).catch(
        () => {},
      );
    }
  }

  private async post(body: string): Promise<string | undefined> {
    try {
      const signal = AbortSignal.timeout(ANSWER_MILLISECONDS);
      const response = await fetch(this.url, {
        method: 'POST',
        headers: this.headers,
        body,
        redirect: 'manual',
        signal,
      });
      await response.body?.cancel();
      return response.ok ? undefined : `status ${response.status}`;
    } catch (error) {
      return systemCodeOf((error as Error).cause) ?? (error as Error).name;
    }
  }
}
