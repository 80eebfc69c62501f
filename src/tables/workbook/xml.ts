import { loadXml } from './packages';

export type Attributes = Record<string, string | undefined>;

/** Is given each element as it closes, with its own text and the names of those around it, the nearest last. */
export type Visitor = (name: string, attributes: Attributes, text: string, around: string[]) => void;

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Names have no prefix, since programs differ in those. Throws if the XML is damaged. */
export function visitElements(xml: string, visit: Visitor): void {
  const parser = new (loadXml().Parser)();
  const around: string[] = [];
  const open: { attributes: Attributes; text: string }[] = [];
  const addText = (text: string): unknown => open.length > 0 && (open[open.length - 1].text += text);
  parser.on('openTag', (name, read, decode) => {
    const attributes: Attributes = {};
    for (const [key, value] of Object.entries(read())) attributes[localName(key)] = decode(value);
    around.push(localName(name));
    open.push({ attributes, text: '' });
  });
  parser.on('text', (text, decode) => addText(decode(text)));
  parser.on('cdata', addText);
  parser.on('closeTag', () => {
    const [name = '', { attributes, text } = { attributes: {}, text: '' }] = [around.pop(), open.pop()];
    visit(name, attributes, text, around);
  });
  for (const event of ['error', 'warn'] as const)
    parser.on(event, (error) => {
      throw error;
    });
  parser.parse(xml);
}
