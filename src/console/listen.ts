import { InputError, messageOf } from '../errors.js';
import { activeTokens } from '../record/tokens.js';
import type { Service } from '../service/service.js';
import { buildConsole } from './server.js';

/** Starts the console, and returns the way to stop it. */
export async function listen(service: Service, host: string, port: number): Promise<() => Promise<unknown>> {
  const { observer, configuration, out } = service;
  const app = await buildConsole(service);
  const url = await app.listen({ host, port }).catch((error) => {
    throw new InputError(`The console cannot listen on ${host}, port ${port}: ${messageOf(error)}`);
  });
  service.url ??= url;
  observer.info(`The console is at ${url}`, { url });
  if (activeTokens(out).length === 0)
    observer.warn('There are no tokens yet. Make one with: reserves token add NAME --role operator');
  if (!/^(127\.|::1$|localhost$)/.test(host) && !configuration.settings.console.behind_https) {
    observer.warn('The console speaks plain HTTP. Put it behind a proxy with TLS, and set console.behind_https.');
  }
  return () => app.close();
}
