import { SaxesParser } from 'saxes';
import { formatValue } from '../../engine/core/format.js';
import { InputError, LimitError } from '../../engine/core/input-error.js';
import { cutShort, printable } from '../report.js';
import type { TraceInput } from '../trace-input.js';
import { decodeText } from './encoding.js';

const MAX_BYTES = 50e6;
const MAX_DEPTH = 100;

export interface XmlElement {
  /** Without the prefix of its namespace. */
  readonly name: string;
  readonly attributes: Partial<Record<string, string>>;
  readonly children: XmlElement[];
  readonly line: number;
}

/** The elements of a small document, without their text. No entity or link in it is followed. */
export async function readXml(input: TraceInput): Promise<XmlElement> {
  const parser = new SaxesParser();
  const open: XmlElement[] = [{ name: '', attributes: {}, children: [], line: 1 }];
  const place = (): string => `line ${parser.line}`;
  parser.on('opentag', ({ name, attributes }) => {
    const element = {
      name: name.slice(name.indexOf(':') + 1),
      attributes,
      children: [],
      line: parser.line,
    };
    open[open.length - 1].children.push(element);
    if (open.push(element) > MAX_DEPTH) throw InputError.at(place(), 'is nested too deeply');
  });
  parser.on('closetag', () => open.pop());
  parser.on('error', ({ message }) => {
    throw InputError.at(place(), `is not sound XML: ${printable(message.replace(/^[\d:]+ /, ''))}`);
  });
  parser.write((await wholeText(input)).trimStart());
  const [root] = open[0].children;
  if (!root || open.length > 1) throw cutShort(place(), 'its XML ends early');
  return root;
}

export function childrenNamed(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((child) => child.name === name) ?? [];
}

async function wholeText(input: TraceInput): Promise<string> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of input.textChunks()) {
    if ((bytes += chunk.length) > MAX_BYTES) {
      throw LimitError.at('', `an XML file may have at most ${formatValue(MAX_BYTES, 'bytes')}`);
    }
    chunks.push(Buffer.from(chunk));
  }
  return decodeText(Buffer.concat(chunks));
}
