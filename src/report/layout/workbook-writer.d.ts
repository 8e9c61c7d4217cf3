// exceljs's streaming writer by itself loads in a quarter of the time of the whole library.
declare module 'exceljs/lib/stream/xlsx/workbook-writer.js' {
  import ExcelJS from 'exceljs';

  export default class WorkbookWriter extends ExcelJS.stream.xlsx.WorkbookWriter {
    protected readonly zip: { append(content: string, entry: { name: string }): void };
    /** A sheet has its `rId` once `commit` has written the workbook's relations, which is before `addWorkbook`. */
    protected readonly _worksheets: readonly { readonly rId: string }[];
  }
}
