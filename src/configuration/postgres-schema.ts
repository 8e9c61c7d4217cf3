import { section, text, urlVariable } from '../files/yaml/scalars.js';

export const postgresSchema = section({
  url_env: urlVariable,
  query: text,
});
