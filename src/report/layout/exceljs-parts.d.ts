// The parts of exceljs that write a sheet. They load in a fraction of the time of its whole writer and zip library.

declare module 'exceljs/lib/stream/xlsx/worksheet-writer.js' {
  import type ExcelJS from 'exceljs';

  /** What a sheet asks of its workbook. It writes text, or a buffer that it will use again. */
  interface Workbook {
    readonly styles: object;
    readonly sharedStrings: object;
    _openStream(): { write(xml: string | { toBuffer(): Buffer }): void; pause(): void; end(): void };
  }

  const WorksheetWriter: new (
    options: Partial<ExcelJS.AddWorksheetOptions> & { id: number; workbook: Workbook; useSharedStrings: true },
  ) => ExcelJS.Worksheet;
  export default WorksheetWriter;
}

declare module 'exceljs/lib/xlsx/xform/style/styles-xform.js' {
  import type ExcelJS from 'exceljs';

  export default class StylesXform {
    constructor(withDefaults: true);
    readonly xml: string;
    /** Returns the style's number. */
    addStyleModel(style: Partial<ExcelJS.Style>): number;
  }
}

declare module 'exceljs/lib/xlsx/xform/strings/shared-strings-xform.js' {
  export default class SharedStringsXform {
    readonly xml: string;
  }
}

declare module 'exceljs/lib/xlsx/xml/theme1.js' {
  const xml: string;
  export default xml;
}
