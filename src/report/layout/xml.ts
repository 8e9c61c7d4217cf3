export const OFFICE = 'http://schemas.openxmlformats.org';
export const HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>';

/** For an element or an attribute. XML cannot hold control characters. */
export const escaped = (text: string | number): string =>
  String(text)
    .replace(/[\p{Cc}\ufffe\uffff]/gu, ' ')
    .replace(/[<>&"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
