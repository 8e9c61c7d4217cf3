import type { CivilDate } from '../../calendar/dates.js';
import type { Session } from './session.js';

// In `issued_at::date` or `extracted_at = $1`, the zone has done its work before any row is sent. The query's plan
// shows such expressions, those inside views too.

interface PlanNode {
  readonly Schema?: string;
  readonly 'Relation Name'?: string;
  readonly Plans?: readonly PlanNode[];
}

const ZONED_COLUMNS = `
  SELECT DISTINCT quote_ident(attname) FROM pg_attribute
  JOIN pg_class ON pg_class.oid = attrelid
  JOIN pg_namespace ON pg_namespace.oid = relnamespace
  JOIN pg_type ON pg_type.oid = atttypid
  WHERE nspname || '.' || relname = ANY($1) AND 'timestamptz'::regtype IN (atttypid, typbasetype) ORDER BY 1`;

const nodesOf = (node: PlanNode): PlanNode[] => [node, ...(node.Plans ?? []).flatMap(nodesOf)];

function dependsOnZone(expression: string, column: string): boolean {
  const name = String.raw`(?<![\w"])(?:\w+\.)?${column.replace(/\W/g, '\\$&')}(?![\w".])`;
  // The column by itself, tested for NULL, in a stated zone, or the latest of its kind, is the same everywhere.
  const harmless = new RegExp(
    String.raw`^${name}( DESC)?( NULLS \w+)?$|${name} (IS (NOT )?NULL|AT TIME ZONE)|timezone\(''::text, ${name}\)|(max|min)\(${name}\)(?!\)*::)|${name} = (\$\d|\(InitPlan|${name})`,
    'g',
  );
  return new RegExp(name).test(expression.replace(/'[^']*'/g, "''").replace(harmless, ''));
}

/** The timestamptz columns of the query's tables that it casts, compares or works on. */
export async function zonedColumnsIn(session: Session, query: string, valuationDate: CivilDate): Promise<string[]> {
  const explained = await session.queryAt(valuationDate, `EXPLAIN (VERBOSE, FORMAT JSON) ${query}`);
  const nodes = nodesOf(JSON.parse(explained.rows[0][0] as string)[0].Plan);
  const tables = nodes.flatMap((node) => (node.Schema ? `${node.Schema}.${node['Relation Name']}` : []));
  const expressions = nodes
    .flatMap((node) => Object.entries(node).filter(([key]) => /Output|Filter|Cond|Key|Call/.test(key)))
    .flatMap(([, value]) => value)
    .map(String);
  const { rows } = await session.query(ZONED_COLUMNS, [tables]);
  return rows
    .map(([column]) => column as string)
    .filter((column) => expressions.some((expression) => dependsOnZone(expression, column)));
}
