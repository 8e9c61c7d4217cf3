import { createReadStream, statSync } from 'node:fs';
import { extname } from 'node:path';
import * as z from 'zod';
import { approveRun } from '../../record/approve.js';
import { readAuditLog } from '../../record/audit-log.js';
import { cancelRun } from '../../record/cancel.js';
import { recordFaults } from '../../record/record-faults.js';
import { isUsable } from '../../record/run-list.js';
import { manifestOf } from '../../record/runs.js';
import { listRuns, type RunListing, staleAfter } from '../../record/staleness.js';
import { readTokens } from '../../record/tokens.js';
import type { Backend, Order } from '../backend.js';
import { type Call, type Route, route } from '../route.js';
import { metricsText } from './metrics.js';
import { openApiDocument } from './openapi.js';
import { period, reason, requiredReason, runId, runShape, twoRuns, uploadId, withReason } from './shapes.js';

const TYPES: Record<string, string> = {
  '.xlsx': 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  '.csv': 'text/csv; charset=utf-8',
  '.json': 'application/json',
};
const ACCEPTED = { status: 202, schema: runShape };
const corrections = {
  upload_id: uploadId.optional(),
  current_config: z.boolean().optional(),
  current_extract: z.boolean().optional(),
};

const shown = ({ directory, ...run }: RunListing): Omit<RunListing, 'directory'> => run;

async function start({ backend, user, request, reply }: Call<unknown>, order: Order): Promise<unknown> {
  const { run_id, repeated } = await backend.start(order, user.name, request.headers['idempotency-key']?.toString());
  reply.code(repeated ? 200 : 202).header('location', `/api/runs/${run_id}`);
  return shown(backend.run(run_id));
}

function isHealthy({ out, service }: Backend): boolean {
  try {
    readTokens(out);
    return service.watch.obstacle() === undefined;
  } catch {
    return false;
  }
}

/** `periods` has one entry for each month, whatever its kinds of close, and `calendar` one for each kind. */
function periodsOf(backend: Backend): object {
  const all = listRuns(backend.out);
  const periods = [...new Set(all.map((run) => run.period))]
    .sort()
    .reverse()
    .map((name) => {
      const runs = all.filter((run) => run.period === name);
      const record = runs.find((run) => run.approved) ?? runs.find(isUsable);
      return { period: name, status: runs[0].status, record: record ? shown(record) : null };
    });
  return {
    periods,
    next_close: backend.service.scheduler?.next() ?? null,
    time_zone: backend.timeZone,
    calendar: backend.calendar(all).map(({ record, latest, ...entry }) => ({
      ...entry,
      record: record ? shown(record) : null,
      latest: latest ? shown(latest) : null,
    })),
    faults: recordFaults(backend.out, all).map(({ id, ...fault }) => fault),
  };
}

export const API_ROUTES: Route<unknown>[] = [
  route({
    method: 'GET',
    url: '/healthz',
    role: 'anyone',
    summary: 'Whether the service is up and can use its folder; 503 if it cannot',
    handle: ({ backend, reply }) =>
      isHealthy(backend) ? { status: 'ok' } : reply.code(503).send({ status: 'failing' }),
  }),
  route({
    method: 'GET',
    url: '/metrics',
    role: 'viewer',
    summary: 'Metrics for Prometheus',
    answer: { status: 200, type: 'text/plain' },
    handle: ({ backend, reply }) => reply.type('text/plain; version=0.0.4').send(metricsText(backend)),
  }),
  route({
    method: 'GET',
    url: '/api/openapi.json',
    role: 'viewer',
    summary: 'This document',
    handle: (): object => openApiDocument(API_ROUTES),
  }),
  route({
    method: 'GET',
    url: '/api/periods',
    role: 'viewer',
    summary: "The close calendar, each period's run of record, and the faults of the record",
    handle: ({ backend }) => periodsOf(backend),
  }),
  route({
    method: 'GET',
    url: '/api/runs',
    role: 'viewer',
    summary: 'The runs, newest first',
    answer: { status: 200, schema: z.array(runShape) },
    handle: ({ backend }) => listRuns(backend.out).map(shown),
  }),
  route({
    method: 'POST',
    url: '/api/runs',
    role: 'operator',
    summary: 'Start a close',
    answer: ACCEPTED,
    input: z.strictObject({ period, reason: reason.optional(), upload_id: uploadId.optional() }),
    handle: (call) => start(call, call.input),
  }),
  route({
    method: 'GET',
    url: '/api/runs/:run',
    role: 'viewer',
    summary: 'A run, with its manifest once it has finished',
    answer: { status: 200, schema: runShape },
    handle({ backend, params }) {
      const run = backend.run(params.run);
      return { ...(run.counts && !run.missing && manifestOf(run)), ...shown(run) };
    },
  }),
  route({
    method: 'POST',
    url: '/api/runs/:run/rerun',
    role: 'operator',
    summary: "Start a new run from this one's archive, or with corrections",
    answer: ACCEPTED,
    input: z.strictObject({ reason: requiredReason, ...corrections }),
    handle: (call) => start(call, { ...call.input, run: call.backend.place(call.params.run).run_id }),
  }),
  route({
    method: 'POST',
    url: '/api/runs/:run/resume',
    role: 'operator',
    summary: 'Carry on with an interrupted or failed run',
    answer: ACCEPTED,
    input: z.strictObject({}),
    async handle({ backend, params, user, reply }) {
      await backend.resume(params.run, user.name);
      return reply.code(202).send(shown(backend.run(params.run)));
    },
  }),
  route({
    method: 'POST',
    url: '/api/runs/:run/cancel',
    role: 'operator',
    summary: 'Stop an unfinished run for good',
    answer: { status: 200, schema: runShape },
    input: withReason,
    handle: async ({ backend, params, user, input }) =>
      shown(await cancelRun(backend.out, backend.place(params.run).run_id, user.name, input.reason)),
  }),
  route({
    method: 'POST',
    url: '/api/runs/:run/approve',
    role: 'approver',
    summary: 'Make a run the run of record of its period and kind',
    answer: { status: 200, schema: runShape },
    input: withReason,
    async handle({ backend, params, user, input }) {
      await approveRun(backend.out, backend.finished(params.run).run_id, user.name, input.reason);
      const runs = listRuns(backend.out);
      const run = backend.run(params.run, runs);
      return { ...shown(run), stale_runs: staleAfter(runs, run.period).map(({ run_id }) => run_id) };
    },
  }),
  route({
    method: 'GET',
    url: '/api/runs/:run/audit',
    role: 'viewer',
    summary: "The run's entries in the audit log",
    handle({ backend, params }) {
      const { run_id } = backend.run(params.run);
      return readAuditLog(backend.out).filter((entry) => entry.run_id === run_id);
    },
  }),
  route({
    method: 'GET',
    url: '/api/runs/:run/files/:name',
    role: 'viewer',
    summary: 'Download the manifest, or one of the outputs that it lists',
    answer: { status: 200, type: 'application/octet-stream' },
    handle({ backend, params: { run, name }, reply }) {
      const path = backend.fileOf(run, name);
      const disposition = `attachment; filename="${backend.place(run).period}-${run}-${name.replace(/[^\w.-]/g, '_')}"`;
      reply.headers({ 'content-disposition': disposition, 'content-length': statSync(path).size });
      return reply.type(TYPES[extname(name)] ?? 'application/octet-stream').send(createReadStream(path));
    },
  }),
  route({
    method: 'GET',
    url: '/api/runs/:run/policy',
    role: 'viewer',
    summary: "One policy's working and reserves by year",
    input: z.strictObject({ id: z.string().max(200), coverage: z.string().max(200).optional() }),
    handle: ({ backend, params, input }) =>
      backend.service.launcher.launch('explain', { run: backend.finished(params.run).run_id, ...input }),
  }),
  route({
    method: 'GET',
    url: '/api/compare',
    role: 'viewer',
    summary: 'What differs between two runs',
    input: twoRuns,
    handle: ({ backend, input }) =>
      backend.service.launcher.launch('compare', {
        before: backend.finished(input.before).run_id,
        after: backend.finished(input.after).run_id,
      }),
  }),
  route({
    method: 'POST',
    url: '/api/uploads',
    role: 'operator',
    summary: 'Upload an extract as the body; ?name= gives its name for the record',
    answer: { status: 201, schema: z.object({ upload_id: uploadId }) },
    upload: 'raw',
    async handle({ backend, request, reply }) {
      const upload_id = await backend.uploads.save(
        String((request.query as { name?: string }).name ?? ''),
        request.raw,
      );
      return reply.code(201).send({ upload_id });
    },
  }),
  route({
    method: 'POST',
    url: '/api/checks',
    role: 'operator',
    summary: 'What a close of the period, or a rerun of the run, would find in its portfolio',
    input: z
      .strictObject({ period: period.optional(), run: runId.optional(), ...corrections })
      .refine((body) => !body.period !== !body.run, 'needs a period or a run'),
    handle: ({ backend, input }) => backend.check(input),
  }),
];
