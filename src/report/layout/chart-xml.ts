import { COUNT_FORMAT } from './cell.js';
import { NAVY } from './cell-styles.js';
import { escaped, HEAD, OFFICE } from './xml.js';

/** Cells of a sheet, with their values for a reader that does not calculate. */
export interface Range<Value> {
  readonly reference: string;
  readonly values: readonly Value[];
}

/** A null is a blank cell, and a gap in the line. */
export interface ChartSeries extends Range<number | null> {
  readonly name: string;
  /** Hex, or `none` for the unseen part that a waterfall's bars stand on. */
  readonly colour: string;
}

export interface Chart {
  /** `points` are lines with a mark at each value, so that one between two gaps is seen. */
  readonly kind: 'columns' | 'stacked' | 'lines' | 'points';
  readonly title: string;
  readonly categories: Range<string | number>;
  readonly series: readonly ChartSeries[];
  readonly least?: number;
  /** Of the figures on the axis. */
  readonly format?: string;
}

export const COLOURS = { main: NAVY, second: 'C55A11', up: '548235', down: 'C00000' } as const;
/** For many lines: from pale to dark, so that the latest stand out. */
export const PALETTE = [
  'BFBFBF',
  'A9C4E8',
  'F4B183',
  'A9D18E',
  'C9A0DC',
  'FFC000',
  '2E9BD6',
  '7F7F7F',
  '7030A0',
  COLOURS.up,
  COLOURS.second,
  NAVY,
];
export const CHART_ROWS = 20;

const DRAWING_NAMES = `xmlns:a="${OFFICE}/drawingml/2006/main" xmlns:c="${OFFICE}/drawingml/2006/chart" xmlns:r="${OFFICE}/officeDocument/2006/relationships"`;

const flag = (name: string, value: string | number): string => `<c:${name} val="${value}"/>`;
const fill = (colour: string): string =>
  colour === 'none' ? '<a:noFill/>' : `<a:solidFill><a:srgbClr val="${colour}"/></a:solidFill>`;

function rangeXml(kind: 'str' | 'num', { reference, values }: Range<string | number | null>): string {
  if (kind === 'num' && !values.every((value) => value === null || Number.isFinite(value)))
    throw new RangeError(`${reference} holds what is not a number.`);
  const points = values
    .map((value, index) => (value === null ? '' : `<c:pt idx="${index}"><c:v>${escaped(value)}</c:v></c:pt>`))
    .join('');
  return `<c:${kind}Ref><c:f>${escaped(reference)}</c:f><c:${kind}Cache>${flag('ptCount', values.length)}${points}</c:${kind}Cache></c:${kind}Ref>`;
}

const isLine = (kind: Chart['kind']): boolean => kind === 'lines' || kind === 'points';

function seriesXml({ kind, categories }: Chart, series: ChartSeries, index: number): string {
  const mark =
    kind === 'points'
      ? `${flag('symbol', 'circle')}${flag('size', 7)}<c:spPr>${fill(series.colour)}</c:spPr>`
      : flag('symbol', 'none');
  const style = isLine(kind)
    ? `<c:spPr><a:ln w="22225">${fill(series.colour)}</a:ln></c:spPr><c:marker>${mark}</c:marker>`
    : `<c:spPr>${fill(series.colour)}</c:spPr>${flag('invertIfNegative', 0)}`;
  const data = `<c:cat>${rangeXml('str', categories)}</c:cat><c:val>${rangeXml('num', series)}</c:val>`;
  const name = `<c:tx><c:v>${escaped(series.name)}</c:v></c:tx>`;
  return `<c:ser>${flag('idx', index)}${flag('order', index)}${name}${style}${data}${isLine(kind) ? flag('smooth', 0) : ''}</c:ser>`;
}

function plotXml(chart: Chart): string {
  const series = flag('varyColors', 0) + chart.series.map((each, index) => seriesXml(chart, each, index)).join('');
  const axes = flag('axId', 1) + flag('axId', 2);
  if (isLine(chart.kind))
    return `<c:lineChart>${flag('grouping', 'standard')}${series}${flag('marker', 1)}${axes}</c:lineChart>`;
  const [grouping, overlap] = chart.kind === 'stacked' ? ['stacked', 100] : ['clustered', 0];
  return `<c:barChart>${flag('barDir', 'col')}${flag('grouping', grouping)}${series}${flag('gapWidth', 50)}${flag('overlap', overlap)}${axes}</c:barChart>`;
}

export function chartXml(chart: Chart): string {
  const scaling = (least?: number): string =>
    `<c:scaling>${flag('orientation', 'minMax')}${least === undefined ? '' : flag('min', least)}</c:scaling>${flag('delete', 0)}`;
  const ticks = (place: string): string =>
    flag('majorTickMark', 'none') + flag('minorTickMark', 'none') + flag('tickLblPos', place);
  const grid = `<c:majorGridlines><c:spPr><a:ln>${fill('D9D9D9')}</a:ln></c:spPr></c:majorGridlines>`;
  return [
    `${HEAD}<c:chartSpace ${DRAWING_NAMES}>${flag('roundedCorners', 0)}<c:chart>`,
    `<c:title><c:tx><c:rich><a:bodyPr/><a:p><a:r><a:rPr sz="1200" b="1"/><a:t>${escaped(chart.title)}</a:t></a:r></a:p></c:rich></c:tx>${flag('overlay', 0)}</c:title>`,
    `${flag('autoTitleDeleted', 0)}<c:plotArea>${plotXml(chart)}`,
    `<c:catAx>${flag('axId', 1)}${scaling()}${flag('axPos', 'b')}${ticks('low')}${flag('crossAx', 2)}${flag('crosses', 'autoZero')}</c:catAx>`,
    `<c:valAx>${flag('axId', 2)}${scaling(chart.least)}${flag('axPos', 'l')}${grid}<c:numFmt formatCode="${chart.format ?? COUNT_FORMAT}" sourceLinked="0"/>`,
    `${ticks('nextTo')}${flag('crossAx', 1)}${flag('crosses', 'autoZero')}${flag('crossBetween', 'between')}</c:valAx></c:plotArea>`,
    chart.kind === 'lines' && chart.series.length > 1
      ? `<c:legend>${flag('legendPos', 'b')}${flag('overlay', 0)}</c:legend>`
      : '',
    `${flag('plotVisOnly', 0)}${flag('dispBlanksAs', 'gap')}</c:chart><c:spPr>${fill('FFFFFF')}</c:spPr></c:chartSpace>`,
  ].join('');
}

/** Each chart spans the first `columns`, below its row. */
export function drawingXml(rows: readonly number[], columns: number): string {
  const corner = (name: string, column: number, row: number): string =>
    `<xdr:${name}><xdr:col>${column}</xdr:col><xdr:colOff>0</xdr:colOff><xdr:row>${row}</xdr:row><xdr:rowOff>0</xdr:rowOff></xdr:${name}>`;
  const anchors = rows.map((row, index) =>
    [
      `<xdr:twoCellAnchor>${corner('from', 0, row)}${corner('to', columns, row + CHART_ROWS)}<xdr:graphicFrame macro="">`,
      `<xdr:nvGraphicFramePr><xdr:cNvPr id="${index + 2}" name="Chart ${index + 1}"/><xdr:cNvGraphicFramePr/></xdr:nvGraphicFramePr>`,
      '<xdr:xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xdr:xfrm>',
      `<a:graphic><a:graphicData uri="${OFFICE}/drawingml/2006/chart"><c:chart r:id="rId${index + 1}"/></a:graphicData></a:graphic>`,
      '</xdr:graphicFrame><xdr:clientData/></xdr:twoCellAnchor>',
    ].join(''),
  );
  return `${HEAD}<xdr:wsDr xmlns:xdr="${OFFICE}/drawingml/2006/spreadsheetDrawing" ${DRAWING_NAMES}>${anchors.join('')}</xdr:wsDr>`;
}
