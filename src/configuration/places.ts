import { dirname, resolve } from 'node:path';
import * as z from 'zod';
import { decodeText } from '../files/text/encoding.js';
import { YamlFile } from '../files/yaml/yaml-file.js';
import { readConfigurationFile } from './configuration.js';

/** Only `out` and `redis`, so that old runs can be opened while today's bases or tables are being edited. */
export function configuredPlaces(path: string): { out?: string; redis?: string } {
  const schema = z.object({ out: z.string().optional(), redis: z.string().optional() });
  const { out, redis } = new YamlFile(path, decodeText(readConfigurationFile(path))).parse(schema);
  return { out: out && resolve(dirname(path), out), redis };
}
