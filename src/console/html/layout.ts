import { createHash } from 'node:crypto';
import { closeName } from '../../calendar/period.js';
import type { RecordedRun } from '../../record/run-list.js';
import { mayAct } from '../../record/tokens.js';
import type { User } from '../route.js';
import { SCRIPT, STYLE } from './assets.js';
import { type Content, Html, html, notice } from './html.js';

const hashOf = (source: string): string => `'sha256-${createHash('sha256').update(source).digest('base64')}'`;

export const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  `style-src ${hashOf(STYLE)}`,
  `script-src ${hashOf(SCRIPT)}`,
  "connect-src 'self'",
  'img-src data:',
  "form-action 'self'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** The secret comes first, so that a form with a file is checked before the file is read. */
export function form(user: User, action: string, content: Content, withFile = false): Html {
  return html`<form method="post" action="${action}" ${withFile && html`enctype="multipart/form-data"`}>
    <input type="hidden" name="form_secret" value="${user.formSecret}">${content}</form>`;
}

export function page(user: User | undefined, title: string, ...content: Content[]): Html {
  const navigation = user && [
    html`<nav aria-label="Main"><a href="/">Calendar</a>${mayAct(user.role, 'operator') && html`<a href="/start">Start a close</a>`}
      <a href="/compare">Compare</a><a href="/policy">Look up a policy</a></nav>`,
    form(user, '/sign-out', html`${user.name} (${user.role})<button>Sign out</button>`),
  ];
  return html`<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${title} · reserve-close</title><link rel="icon" href="data:,"><style>${new Html(STYLE)}</style></head>
    <body><header><a class="skip" href="#main">Skip to the content</a><strong>reserve-close</strong>${navigation}</header>
    <main id="main">${content}</main><script>${new Html(SCRIPT)}</script></body></html>`;
}

export function problemPage(user: User | undefined, message: string): Html {
  const next = html`<p>Go back to change it, or <a href="/">${user ? 'see the calendar' : 'sign in'}</a>.</p>`;
  return page(
    user,
    'Not done',
    html`<h1>That was not done</h1>`,
    notice('bad', html`<p role="alert">${message}</p>`, next),
  );
}

export const runLink = (runId: string): Html => html`<a href="/runs/${runId}">${runId}</a>`;

export function runChoice(label: string, name: string, runs: readonly RecordedRun[], chosen: string | undefined): Html {
  const options = runs.map(
    (run) =>
      html`<option value="${run.run_id}" ${run.run_id === chosen && 'selected'}>${closeName(run)} · ${run.run_id}${run.approved && ' · approved'}${run.voided && ' · void'}</option>`,
  );
  return html`<label>${label}<select name="${name}">${options}</select></label>`;
}
