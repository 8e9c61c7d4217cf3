/** Far above any real extract. They keep memory bounded when a file is damaged, or is not a portfolio at all. */
export const LIMITS = {
  fieldBytes: 128 * 1024,
  rowBytes: 1024 * 1024,
  columns: 2000,
  idCharacters: 200,
  /** Rows that may stand above the header. */
  titleRows: 100,
  /** Past `unpackFreeBytes`, a gzip file or a part of a workbook may unpack to this many times its size. */
  unpackRatio: 200,
  unpackFreeBytes: 64 * 1024 * 1024,
  sheetBytes: 2 * 1024 ** 3,
  /** A workbook's shared texts are held in memory. */
  workbookTextBytes: 256 * 1024 * 1024,
  workbookTexts: 8_000_000,
  workbookParts: 10_000,
  tableBytes: 16 * 1024 * 1024,
  /** One input file of IFRS 17. */
  cashFlowBytes: 64 * 1024 * 1024,
  cashFlowRows: 1_000_000,
  /** ISO 4217 has fewer. Each currency has its own tables and charts in the report. */
  currencies: 200,
  /** Lists and mappings within one another. The YAML parser uses the call stack for each level. */
  yamlLevels: 50,
} as const;
