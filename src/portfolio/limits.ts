/** Far above any real extract. They keep memory bounded when a file is damaged, or is not a portfolio at all. */
export const LIMITS = {
  fieldBytes: 128 * 1024,
  rowBytes: 1024 * 1024,
  columns: 2000,
} as const;
