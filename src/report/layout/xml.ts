export const OFFICE = 'http://schemas.openxmlformats.org';
export const HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>';

export const withoutMarkup = (text: string): string => text.replace(/[<>&"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** For an element or an attribute. XML cannot hold control characters. */
export const escaped = (text: string | number): string =>
  withoutMarkup(String(text).replace(/[\p{Cc}\ufffe\uffff]/gu, ' '));

/** The text of a cell. A workbook reads _x0041_ as an escape, which is also how it holds a control character. */
export function cellText(text: string): string {
  const code = (character: string): string =>
    `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
  return text.replace(/_(?=x[0-9A-Fa-f]{4}_)|(?![\n\t])[\p{Cc}\ufffe\uffff]/gu, code).slice(0, 32_767);
}
