import * as z from 'zod';
import { cancelRun } from '../../record/cancel.js';
import { activeTokens } from '../../record/tokens.js';
import { pageToReturnTo } from '../access.js';
import { twoRuns, withReason } from '../api/shapes.js';
import type { Backend } from '../backend.js';
import { type Html, html, notice, section } from '../html/html.js';
import { page } from '../html/layout.js';
import { type Call, type Route, route } from '../route.js';
import { APPROVAL_ROUTE } from './approval.js';
import { calendarPage } from './calendar.js';
import { comparePage } from './compare.js';
import { policyPage } from './policy.js';
import { runPage } from './run.js';
import { START_ROUTES } from './start.js';

function signInPage({ out }: Backend, next: string, refused = false): Html {
  const first = html`<p>There are no tokens yet. Make one on the server, in the folder that the service runs in:</p><p><code>reserves token add NAME --role operator</code></p>`;
  const fields = html`<form method="post" action="/sign-in"><input type="hidden" name="next" value="${next}"><label>Token<input name="token" type="password" required autocomplete="current-password"></label>
    <div class="actions"><button>Sign in</button></div></form>`;
  // The cookie is not sent with a link that is followed from another site, such as a chat service.
  const onward =
    next !== '/' && html`<p class="soft">If you are signed in already, <a href="${next}">go on to the page</a>.</p>`;
  return page(
    undefined,
    'Sign in',
    html`<h1>Sign in</h1>`,
    activeTokens(out).length === 0 && notice('plain', first),
    refused && notice('bad', html`<p role="alert">That token is not known, or has been revoked.</p>`),
    section('With the token that you were given', fields, onward),
  );
}

/** A button on a run's page, which leads back to that page. */
function runAction(
  name: string,
  act: (call: Call<{ reason?: string }>, runId: string) => Promise<unknown>,
): Route<unknown> {
  return route({
    method: 'POST',
    url: `/runs/:run/${name}`,
    role: 'operator',
    input: withReason,
    async handle(call) {
      const { run_id } = call.backend.place(call.params.run);
      await act(call, run_id);
      return call.reply.redirect(`/runs/${run_id}`, 303);
    },
  });
}

const text = z.string().trim().max(200).optional();
const next = z.unknown().optional().transform(pageToReturnTo);

export const PAGE_ROUTES: Route<unknown>[] = [
  route({
    method: 'GET',
    url: '/sign-in',
    role: 'anyone',
    input: z.object({ next }),
    handle: ({ backend, input }) => signInPage(backend, input.next),
  }),
  route({
    method: 'POST',
    url: '/sign-in',
    role: 'anyone',
    input: z.object({ token: z.string().default(''), next }),
    handle({ backend, input, reply }) {
      const cookie = backend.access.signIn(input.token);
      if (cookie) return reply.header('set-cookie', cookie).redirect(input.next, 303);
      reply.code(401);
      return signInPage(backend, input.next, true);
    },
  }),
  route({
    method: 'POST',
    url: '/sign-out',
    role: 'viewer',
    handle: ({ backend, request, reply }) =>
      reply.header('set-cookie', backend.access.signOut(request)).redirect('/sign-in', 303),
  }),
  route({ method: 'GET', url: '/', role: 'viewer', handle: ({ backend, user }) => calendarPage(backend, user) }),
  route({
    method: 'GET',
    url: '/runs/:run',
    role: 'viewer',
    handle: ({ backend, user, params }) => runPage(backend, user, params.run),
  }),
  runAction('resume', ({ backend, user }, run) => backend.resume(run, user.name)),
  runAction('cancel', ({ backend, user, input }, run) => cancelRun(backend.out, run, user.name, input.reason)),
  APPROVAL_ROUTE,
  ...START_ROUTES,
  route({ method: 'GET', url: '/compare', role: 'viewer', input: twoRuns.partial(), handle: comparePage }),
  route({
    method: 'GET',
    url: '/policy',
    role: 'viewer',
    input: z.object({ run: text, id: text, coverage: text }),
    handle: policyPage,
  }),
];
