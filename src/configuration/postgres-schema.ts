import { section, text, timeZone, urlVariable } from '../files/yaml/scalars.js';

export const postgresSchema = section({
  url_env: urlVariable,
  query: text,
  // PostgreSQL takes +07:00 for seven hours west of Greenwich.
  time_zone: timeZone.refine((name) => /^[a-z]/i.test(name), 'must be a name such as Asia/Jakarta.').optional(),
});
