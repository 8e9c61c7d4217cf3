import { confidenceLevel, tailFactor } from '../../src/claims/ibnr/ibnr-schema.js';
import { readTriangle, type TriangleReading } from '../../src/claims/triangle/read-triangle.js';
import { triangleReserve } from '../../src/claims/triangle/triangle-reserve.js';
import { stepName } from '../../src/claims/triangle/warnings.js';
import { InputError } from '../../src/errors.js';
import type { Scalar } from '../../src/files/yaml/scalars.js';
import { percent, withThousands } from '../../src/money/money.js';
import { print, printJson, table } from '../terminal/print.js';

interface TriangleFlags extends TriangleReading {
  readonly tail?: string;
  readonly confidence?: string;
  readonly json?: boolean;
}

function flagAs(form: Scalar<number>, name: string, text: string | undefined): number | undefined {
  const result = form.optional().safeParse(text);
  if (result.success) return result.data;
  throw new InputError(`--${name} ${result.error.issues[0].message}`);
}

export async function triangle(file: string, flags: TriangleFlags): Promise<void> {
  const choices = {
    tail: flagAs(tailFactor, 'tail', flags.tail),
    confidence: flagAs(confidenceLevel, 'confidence', flags.confidence),
  };
  const result = triangleReserve(await readTriangle(file, flags), choices);
  if (flags.json) {
    printJson(result);
    return;
  }
  const { factors, tail, origins, confidence, margin } = result;
  const rows = [...origins, { ...result, origin: 'Total', to_ultimate: undefined }].map((row) => [
    row.origin,
    withThousands(row.latest),
    row.to_ultimate?.toFixed(6) ?? '',
    ...[row.ultimate, row.reserve, row.standard_error].map(withThousands),
  ]);
  print(
    ...table([
      ['Development', 'Factor'],
      ...factors.map((factor, j) => [stepName(j), factor.toFixed(6)]),
      ['Tail', tail.toFixed(6)],
    ]),
    '',
    ...table([['Origin', 'Latest', 'To ultimate', 'Ultimate', 'Reserve', 'Standard error'], ...rows]),
    '',
    `The chain ladder reserve is ${withThousands(result.reserve)}, and Mack's standard error is ${withThousands(result.standard_error)}.`,
    ...(confidence && margin ? [`The margin at ${percent(confidence)} is ${withThousands(margin)}.`] : []),
    ...result.warnings.map((warning) => `Warning: ${warning}`),
  );
}
