import * as z from 'zod';
import { VERSION } from '../../release.js';
import type { Route } from '../route.js';

const schemaOf = (shape: z.ZodType): Record<string, unknown> => {
  const { $schema, ...schema } = z.toJSONSchema(shape, { io: 'input' });
  return schema;
};

const PROBLEM = {
  description:
    'Refused: 400 bad input, 401 no token, 403 not allowed, 404 unknown, 409 wrong state, 410 refused run, 413 too large, 422 key reused, 503 busy',
  content: { 'application/json': { schema: schemaOf(z.object({ error: z.string() })) } },
};

const IDEMPOTENCY_KEY = {
  name: 'Idempotency-Key',
  in: 'header',
  description: 'A repeat of the request with the same key starts nothing, and answers 200 with the first run',
  schema: { type: 'string' },
};

function operationOf({ method, url, role, summary, input, upload, answer = { status: 200 } }: Route<unknown>): object {
  const schema = input && schemaOf(input);
  const inPath = [...url.matchAll(/:(\w+)/g)].map(([, name]) => ({
    name,
    in: 'path',
    required: true,
    schema: { type: 'string' },
  }));
  const inQuery = Object.entries(method === 'GET' ? (schema?.properties ?? {}) : {}).map(([name, own]) => ({
    name,
    in: 'query',
    required: (schema?.required as string[] | undefined)?.includes(name) ?? false,
    schema: own,
  }));
  const body = upload ? { 'application/octet-stream': {} } : { 'application/json': { schema } };
  return {
    summary,
    description: role === 'anyone' ? 'Needs no token.' : `Needs the role ${role}, or a higher one.`,
    security: role === 'anyone' ? [] : [{ token: [] }],
    parameters: [...inPath, ...inQuery, ...(method === 'POST' && /\/(runs|rerun)$/.test(url) ? [IDEMPOTENCY_KEY] : [])],
    requestBody: method === 'POST' ? { content: body } : undefined,
    responses: {
      [answer.status]: {
        description: summary,
        content: { [answer.type ?? 'application/json']: { schema: answer.schema && schemaOf(answer.schema) } },
      },
      default: PROBLEM,
    },
  };
}

/** Made from the routes themselves, and the schemas that check their input. */
export function openApiDocument(routes: readonly Route<unknown>[]): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const each of routes) {
    const path = each.url.replace(/:(\w+)/g, '{$1}');
    paths[path] = { ...paths[path], [each.method.toLowerCase()]: operationOf(each) };
  }
  return {
    openapi: '3.1.0',
    info: { title: 'reserve-close', version: VERSION, description: 'Money is a plain decimal string.' },
    components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
    paths,
  };
}
