import type { Style } from 'exceljs';

export const NAVY = '1F3864';

const font = (more: Partial<Style['font']> = {}): Style['font'] => ({ name: 'Calibri', size: 11, ...more });
const ink = (hex: string): { argb: string } => ({ argb: `FF${hex}` });
const fill = (hex: string): Style['fill'] => ({ type: 'pattern', pattern: 'solid', fgColor: ink(hex) });
const wrapped = { wrapText: true, vertical: 'top', horizontal: 'left' } as const;
const headingAt = (horizontal: 'left' | 'right'): Partial<Style> => ({
  font: font({ bold: true, color: ink('FFFFFF') }),
  fill: fill(NAVY),
  alignment: { wrapText: true, vertical: 'top', horizontal },
});

export const CELL_STYLES = {
  plain: { font: font(), alignment: { vertical: 'top' } },
  left: { font: font(), alignment: { horizontal: 'left', vertical: 'top' } },
  right: { font: font(), alignment: { horizontal: 'right', vertical: 'top' } },
  wrapped: { font: font(), alignment: wrapped },
  label: { font: font({ bold: true }), alignment: { vertical: 'top' } },
  link: { font: font({ underline: true, color: ink('0563C1') }), alignment: wrapped },
  title: { font: font({ size: 16, bold: true, color: ink(NAVY) }), alignment: wrapped },
  section: { font: font({ size: 12, bold: true, color: ink(NAVY) }), alignment: wrapped },
  note: { font: font({ color: ink('595959') }), alignment: wrapped },
  alarm: { font: font({ size: 14, bold: true, color: ink('FFFFFF') }), fill: fill('C00000'), alignment: wrapped },
  warning: { font: font(), fill: fill('FFF2CC'), alignment: wrapped },
  heading: headingAt('left'),
  figureHeading: headingAt('right'),
  total: { font: font({ bold: true }), fill: fill('DDE5F3'), border: { top: { style: 'thin' } } },
  input: { font: font({ color: ink('0000FF') }), fill: fill('FFF2CC'), alignment: { vertical: 'top' } },
  signature: { font: font(), border: { bottom: { style: 'thin' } } },
} as const satisfies Record<string, Partial<Style>>;

export type CellStyle = keyof typeof CELL_STYLES;
