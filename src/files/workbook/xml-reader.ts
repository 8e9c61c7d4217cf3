import { SaxesParser } from 'saxes';
import { InputError } from '../../errors.js';
import { LIMITS } from '../limits.js';

export type Attributes = Record<string, string | undefined>;

/** Names come without their namespace prefix. `close` gets the text that stood directly before the end tag. */
export interface XmlHandlers {
  open?(name: string, attributes: Attributes): void;
  close?(name: string, text: string): void;
}

const DEEPEST = 100;
const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Streams XML in bounded memory. saxes expands no declared entity, and a document that declares any is refused. */
export class XmlReader {
  private readonly parser = new SaxesParser();
  private sinceTag = 0;

  constructor({ open, close }: XmlHandlers) {
    let text = '';
    let depth = 0;
    this.parser.on('doctype', () => {
      throw new InputError('The file holds an XML DOCTYPE, which is not read. Save or export it again.');
    });
    this.parser.on('opentag', (tag) => {
      if (++depth > DEEPEST) throw new Error('its XML is nested too deeply');
      this.sinceTag = 0;
      text = '';
      open?.(localName(tag.name), tag.attributes);
    });
    this.parser.on('text', (more) => (text += more));
    this.parser.on('cdata', (more) => (text += more));
    this.parser.on('closetag', (tag) => {
      depth--;
      close?.(localName(tag.name), text);
      text = '';
    });
  }

  write(xml: string): void {
    this.parser.write(xml);
    if (this.sinceTag > LIMITS.rowBytes)
      throw new InputError(`A cell is longer than the limit of ${LIMITS.rowBytes} bytes.`);
    this.sinceTag += xml.length;
  }

  end(): void {
    this.parser.close();
  }
}
