import { MarkupKind, type Hover } from 'vscode-languageserver';
import { brief } from '../../digits';
import { builtinsOf, type Declaration, type Expression, type Program, type Span, type Unit } from '../../language';
import { KIND_NAMES } from '../../language/checks/declare';
import { count } from '../../language/checks/messages';
import { isColumn } from '../../language/spreadsheet/columns';
import { describeDimension, siUnit } from '../../language/units/algebra';
import { isDeclaration, someReference } from '../../language/walk';
import { withUnit } from '../../result/units';
import type { Analysis, Cursor } from '../analysis';
import { endOfMatch, startOfLine } from '../edits';
import { codeBlock, plainText } from '../markdown';
import { occurrenceAt, touches } from '../names';
import { isTextbook, leadOf, tokensOf } from '../tokens';
import { describeTableColumn } from './column-hover';
import { differentiate } from './gradient';

const MAX_QUOTED = 600;

function quote(analysis: Analysis, declaration: Declaration): string {
  const { name, file, end } = declaration;
  const isUnnamed = 'named' in declaration && !declaration.named;
  // An implicit variable, or a later name of `var x, y`, starts at its name.
  const needsKeyword = !('named' in declaration) && declaration.kind !== 'function' && declaration.start === name.start;
  const prefix = needsKeyword
    ? `${'isTime' in declaration ? 'for' : declaration.kind} `
    : isUnnamed && declaration.kind === 'constraint'
      ? `${name.name}: `
      : '';
  const text = analysis.textOf({ file, start: declaration.start, end: Math.min(end, declaration.start + MAX_QUOTED) });
  return codeBlock(prefix + text + (end - declaration.start > MAX_QUOTED ? ' …' : ''));
}

/** The comment at the end of the declaration's line, or else on the line above it. */
function commentOf({ program }: Analysis, { file, start, end }: Span): string | undefined {
  const { text } = program.files[file];
  const hash = endOfMatch(/[ \t]*;?[ \t]*#+/y, text, end);
  if (hash !== undefined) return text.slice(hash, endOfMatch(/.*/y, text, hash));
  const lineStart = startOfLine(text, start);
  return /(?:^|[\r\n])[ \t]*#+(.*)(?:\r\n?|\n)$/.exec(text.slice(Math.max(0, lineStart - MAX_QUOTED), lineStart))?.[1];
}

function kindOf(declaration: Declaration): string {
  const during = declaration.kind === 'var' && declaration.during;
  if (!during) return KIND_NAMES[declaration.kind].replace('a', 'A');
  return declaration.isTime ? 'The argument of the unknown functions' : `An unknown function of ${during.time.name}`;
}

function factsOf({ expansion, program }: Analysis, declaration: Declaration): string {
  const { name } = declaration.name;
  const { indexing, unit } = program.lowered?.get(name) ?? declaration;
  const what = kindOf(declaration);
  const measure = unit?.text ? ` It is ${describeDimension(unit.dimension)}, given in ${unit.text}.` : '';
  const size = expansion?.sizes?.get(name);
  if (size !== undefined)
    return `${what}${indexing ? ', indexed,' : ''} with ${count(size, 'member')}.${plainText(measure)}`;
  const value = expansion?.parameters?.find((parameter) => parameter.name === name)?.value;
  return value === undefined
    ? `${what}.${plainText(measure)}`
    : `${what}, equal to ${value}${unit?.text ? plainText(` ${unit.text}`) : ''}.`;
}

function describeUnit({ text, factor, offset, dimension }: Unit): string[] {
  const inSi = withUnit(brief(factor, 12), siUnit(dimension).text);
  const zero = offset === 0 ? '' : `, and 0 ${text} is ${brief(factor * offset, 12)} K`;
  return [plainText(`A unit: ${offset === 0 ? '1' : 'a step of 1'} ${text} is ${inSi}${zero}.`)];
}

/** A formula to show: its first side less its second. */
interface Form {
  letter: string;
  sides: Expression[];
  relation: string;
}

/** A constraint takes the form to which its multiplier's sign refers. */
function formsOf({ declarations }: Program, declaration: Declaration): Form[] {
  if (declaration.kind === 'objective') return [{ letter: 'f', sides: [declaration.body], relation: '' }];
  if (declaration.kind === 'var' && declaration.definition)
    return [{ letter: declaration.name.name, sides: [declaration.definition], relation: '' }];
  if (declaration.kind !== 'constraint' || declaration.complement || declaration.isLogical) return [];
  const [first, second] = declaration.relations;
  const sides = first === '>=' ? declaration.sides.toReversed() : declaration.sides;
  if (!second)
    return [first === '=' ? { letter: 'h', sides, relation: ' = 0' } : { letter: 'g', sides, relation: ' ≤ 0' }];
  const [low, middle, high] = sides;
  const varies = (end: Expression): boolean =>
    someReference(end, ({ name, suffix }) => !suffix && declarations.get(name)?.kind === 'var');
  if (!varies(low) && !varies(high)) return [{ letter: 'g', sides: [middle], relation: '' }];
  // Such a range is two constraints.
  return [
    { letter: 'lower', sides: [low, middle], relation: ' ≤ 0' },
    { letter: 'upper', sides: [middle, high], relation: ' ≤ 0' },
  ];
}

async function linesOf(analysis: Analysis, form: Form): Promise<string[] | undefined> {
  let { letter, sides } = form;
  const lines: string[] = [];
  const [whole] = sides;
  if (sides.length === 1 && whole.kind === 'iterated' && whole.operator === 'sum') {
    lines.push(`${letter} = sum ${whole.isShared ? 'of each' : analysis.textOf(whole.indexing)} term`);
    [sides, letter] = [[whole.body], 'term'];
  }
  const derivatives = await differentiate(analysis, sides[0], sides[1]);
  if (!derivatives) return undefined;
  const partials = derivatives.partials.map(({ variable, formula }) => `∂${letter}/∂${variable} = ${formula}`);
  return [...lines, `${letter} = ${derivatives.formula}${form.relation}`, ...partials];
}

async function formulasOf(analysis: Analysis, written: Declaration): Promise<string | undefined> {
  const { program } = analysis;
  const declaration = program.lowered ? program.lowered.get(written.name.name) : written;
  if (!declaration) return undefined;
  const parts = await Promise.all(formsOf(program, declaration).map((form) => linesOf(analysis, form)));
  return parts.length > 0 && parts.every(Boolean) ? codeBlock(parts.flat().join('\n'), 'text') : undefined;
}

async function describe(analysis: Analysis, declaration: Declaration): Promise<(string | undefined)[]> {
  if (isColumn(declaration)) return describeTableColumn(analysis, declaration);
  const comment = commentOf(analysis, declaration)?.trim().slice(0, MAX_QUOTED);
  return [
    quote(analysis, declaration),
    factsOf(analysis, declaration),
    comment && plainText(comment),
    await formulasOf(analysis, declaration),
  ];
}

/** A built-in, or the keyword or relation that stands for an objective or constraint, which may have no name. */
async function describeToken(cursor: Cursor): Promise<{ span: Span; parts: (string | undefined)[] } | undefined> {
  const { analysis, file, offset } = cursor;
  const { files, written, dialect } = analysis.program;
  const unit = analysis.program.units.find((each) => each.file === file && touches(each, offset));
  if (unit) return { span: unit, parts: describeUnit(unit) };
  const { text } = files[file];
  const lineStart = startOfLine(text, offset);
  const tokens = [...tokensOf(text.slice(lineStart, endOfMatch(/.*/y, text, offset)), isTextbook(cursor))];
  const token = tokens.find(({ start, end }) => lineStart + start <= offset && offset < lineStart + end);
  if (!token || leadOf(cursor).inComment) return undefined;
  const span = { file, start: lineStart + token.start, end: lineStart + token.end };
  const statement = written[file].findLast((each) => touches(each, offset));
  if (statement && isDeclaration(statement) && 'named' in statement) {
    const isHandle = statement.kind === 'objective' ? span.start === statement.start : /^[<>]?=?$/.test(token.kind);
    if (isHandle) return { span, parts: await describe(analysis, statement) };
  }
  if (token.kind !== 'name' || statement?.kind === 'data') return undefined;
  const { functions, constants } = builtinsOf(dialect);
  const builtin = functions.get(token.text) ?? constants.get(token.text);
  if (!builtin) return undefined;
  const heading = 'value' in builtin ? `${builtin.name} = ${builtin.value}` : builtin.signature;
  return { span, parts: [codeBlock(heading), plainText(builtin.description)] };
}

export async function hover(cursor: Cursor): Promise<Hover | undefined> {
  const { analysis } = cursor;
  const occurrence = occurrenceAt(cursor);
  const meaning = occurrence?.meaning;
  let found;
  if (!occurrence || !meaning) found = await describeToken(cursor);
  else if (meaning.kind === 'reference')
    found = { span: occurrence, parts: [codeBlock(meaning.name), 'A dummy index.'] };
  else found = { span: occurrence, parts: await describe(analysis, meaning) };
  if (!found) return undefined;
  const value = found.parts.filter(Boolean).join('\n\n');
  return { range: analysis.rangeOf(found.span), contents: { kind: MarkupKind.Markdown, value } };
}
