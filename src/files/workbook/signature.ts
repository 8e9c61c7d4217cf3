import { InputError } from '../../errors.js';

const ZIP = 0x04034b50;
const OLE = 0xe011cfd0;

/** By the first bytes, whatever the file is called. Old and encrypted workbooks share one container, and are refused. */
export function isWorkbook(head: Buffer, name: string): boolean {
  const signature = head.length >= 4 ? head.readUInt32LE() : 0;
  if (signature !== OLE) return signature === ZIP;
  throw new InputError(
    `${name} is an old .xls workbook, or is encrypted with a password. Save it as .xlsx without a password, or as CSV.`,
  );
}
