import formbody from '@fastify/formbody';
import multipart from '@fastify/multipart';
import rateLimit, { normalizeIP } from '@fastify/rate-limit';
import Fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify';
import { explanationOf, InputError, messageOf, NotAllowed, RunFailure } from '../errors.js';
import { mayAct } from '../record/tokens.js';
import { Busy } from '../service/launcher.js';
import type { Service } from '../service/service.js';
import { checkFormSecret, refuseOtherSites, signInAddress, withoutPort } from './access.js';
import { API_ROUTES } from './api/routes.js';
import { Backend } from './backend.js';
import { Html } from './html/html.js';
import { CONTENT_SECURITY_POLICY, problemPage } from './html/layout.js';
import { PAGE_ROUTES } from './pages/routes.js';
import { Refusal, type Route, type User } from './route.js';

export const ROUTES: readonly Route<unknown>[] = [...API_ROUTES, ...PAGE_ROUTES];

const SIGN_INS_A_MINUTE = 10;
const HEADERS = {
  'content-security-policy': CONTENT_SECURITY_POLICY,
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cache-control': 'no-store',
};

const isApi = ({ routeOptions, url }: FastifyRequest): boolean =>
  /^\/(api|metrics|healthz)\b/.test(routeOptions.url ?? url);

function statusOf(error: unknown): number {
  if (error instanceof InputError) return error instanceof NotAllowed ? 403 : 400;
  return error instanceof Busy ? 503 : ((error as { statusCode?: number }).statusCode ?? 500);
}

function inputOf({ input, method }: Route<unknown>, request: FastifyRequest, user: User | undefined): unknown {
  if (request.body !== undefined && typeof request.body !== 'object')
    throw new Refusal(400, 'The body must be a JSON object.');
  const { form_secret, ...given } = ((method === 'GET' ? request.query : request.body) ?? {}) as Record<
    string,
    unknown
  >;
  if (user && method === 'POST') checkFormSecret(user, form_secret);
  const parsed = input?.safeParse(given);
  if (parsed?.error)
    throw new Refusal(
      400,
      parsed.error.issues.map(({ path, message }) => `${path.join('.') || 'The request'}: ${message}.`).join(' '),
    );
  return parsed?.data;
}

export async function buildConsole(service: Service): Promise<FastifyInstance> {
  const backend = new Backend(service);
  const users = new WeakMap<FastifyRequest, User>();
  const trustProxy = service.configuration.settings.console.behind_https
    ? (_: string, hop: number) => hop === 0
    : false;
  const app = Fastify({ bodyLimit: 64 * 1024, forceCloseConnections: true, trustProxy });
  await app.register(rateLimit, { global: false, keyGenerator: (request) => normalizeIP(withoutPort(request.ip)) });
  await app.register(formbody);
  // Uploads enforces the size, so that a file is never cut short without a word.
  await app.register(multipart, {
    limits: { files: 1, fields: 10, fieldSize: 4096, fileSize: Number.POSITIVE_INFINITY },
  });
  const send = (reply: FastifyReply, answer: unknown): unknown =>
    answer instanceof Html ? reply.type('text/html; charset=utf-8').send(answer.text) : answer;

  // Before any body is read. A route that names no role, such as an unknown one, needs a token too.
  app.addHook('onRequest', async (request, reply) => {
    reply.headers(HEADERS);
    const { role = 'viewer' } = request.routeOptions.config as Partial<Route>;
    if (request.method === 'POST') refuseOtherSites(request);
    if (role === 'anyone') return;
    const user = backend.access.userOf(request, isApi(request));
    if (!user && !isApi(request) && request.method !== 'POST') return reply.redirect(signInAddress(request.url), 303);
    if (!user)
      throw new Refusal(
        401,
        isApi(request) ? 'Send a token, as Authorization: Bearer <token>.' : 'Sign in again, and repeat that.',
      );
    users.set(request, user);
    if (!mayAct(user.role, role))
      throw new Refusal(403, `That needs the role ${role}, and ${user.name} has the role ${user.role}.`);
    return;
  });
  app.setNotFoundHandler(() => {
    throw new Refusal(404, 'There is nothing at this address.');
  });
  app.setErrorHandler((error, request, reply) => {
    const status = statusOf(error);
    if (status === 500)
      service.observer.warn(`${request.method} ${request.routeOptions.url} failed: ${explanationOf(error)}`);
    const explained = status !== 500 || (error instanceof RunFailure && users.has(request));
    const message = explained ? messageOf(error) : "Something went wrong. The service's log has the cause.";
    if (status === 401) reply.header('www-authenticate', 'Bearer');
    return send(reply.code(status), isApi(request) ? { error: message } : problemPage(users.get(request), message));
  });

  for (const each of ROUTES) {
    const { method, url, role, upload } = each;
    await app.register(async (scope) => {
      if (upload === 'raw') {
        scope.removeAllContentTypeParsers();
        scope.addContentTypeParser('*', (_request, _body, done) => done(null));
      }
      scope.route({
        method,
        url,
        config: {
          role,
          rateLimit: role === 'anyone' && method === 'POST' && { max: SIGN_INS_A_MINUTE, timeWindow: 60_000 },
        },
        async handler(request, reply) {
          const user = users.get(request) as User;
          const input = upload ? undefined : inputOf(each, request, user);
          return send(
            reply,
            await each.handle({
              backend,
              user,
              input,
              params: request.params as Record<string, string>,
              request,
              reply,
            }),
          );
        },
      });
    });
  }
  const tidying = setInterval(
    () =>
      Promise.resolve()
        .then(() => backend.uploads.clearOld())
        .catch(() => {}),
    3_600_000,
  ).unref();
  app.addHook('onClose', async () => clearInterval(tidying));
  return app;
}
