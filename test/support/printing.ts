// How a sheet of a written workbook comes out on A4, worked out from its own settings. Lengths are in points.

/** The width of a digit of Calibri at 11 points: 1038 of the font's 2048 units. */
const DIGIT = (11 * 1038) / 2048;
const LEAST_POINTS = 7;
const total = (lengths) => lengths.reduce((sum, length) => sum + length, 0);

/** The size of ordinary type on the page. */
export function printedPoints(sheet) {
  const { orientation, margins, fitToPage, fitToWidth, fitToHeight, scale } = sheet.pageSetup;
  if (!fitToPage) return (11 * scale) / 100;
  const [across, down] = orientation === 'landscape' ? [842, 595] : [595, 842];
  const width = DIGIT * total(sheet.columns.map((column) => (column.hidden ? 0 : (column.width ?? 9))));
  const height = total(Array.from({ length: sheet.rowCount }, (_, at) => sheet.findRow(at + 1)?.height ?? 15));
  const scales = [
    (fitToWidth * (across - 72 * (margins.left + margins.right))) / width,
    fitToHeight ? (fitToHeight * (down - 72 * (margins.top + margins.bottom))) / height : 1,
  ];
  return 11 * Math.min(1, ...scales);
}

export function tooSmallToRead(workbook) {
  return workbook.worksheets.flatMap((sheet) =>
    printedPoints(sheet) >= LEAST_POINTS ? [] : `${sheet.name} is printed at ${printedPoints(sheet)} points`,
  );
}
