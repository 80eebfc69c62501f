import type { WorkspaceEdit } from 'vscode-languageserver';
import { toDigits } from '../../digits';
import type { Command, Program, Span, Statement } from '../../language';
import { splitAtSolve, surelySolves } from '../../language/order';
import { bodiesOf } from '../../language/walk';
import { familyOf } from '../../result/units';
import type { Analysis } from '../analysis';
import {
  endOfMatch,
  endWithSemicolon,
  insertion,
  linesBefore,
  newlineOf,
  replacement,
  workspaceEditOf,
  type Edit,
} from '../edits';
import type { StartEditParams } from '../protocol';
import { isTextbook } from '../tokens';

type Let = Command & { kind: 'let' };

/** It ends each line that the edit writes, which is how the next edit finds them. */
const MARK = '# set by Multiplier';
const START_LINE = new RegExp(
  String.raw`^[ \t]*(?:start [^;#\r\n]*[^,;#\s];?|(?:start|let) .*${MARK})[ \t]*(?:\r\n?|\n|$)`,
  'gm',
);
const LINE_WIDTH = 80;
const DIGITS = 10;

function fixedFamilies({ statements }: Program): Set<string> {
  const pending = [...statements];
  for (const statement of pending) for (const inner of bodiesOf(statement).flat()) pending.push(inner);
  return new Set(pending.flatMap((statement) => (statement.kind === 'fix' ? statement.target.name : [])));
}

/** Nothing if one of the user's names hides a part of the unit. */
function quantityText(value: number, unit: string | undefined, { declarations }: Program): string | undefined {
  if (!unit) return String(value);
  return unit.match(/\p{L}+/gu)?.some((word) => declarations.has(word))
    ? undefined
    : value + ` ${unit}`.replace(/^ 1\//, '/');
}

function takesStart({ declarations }: Program, name: string): boolean {
  const declaration = declarations.get(familyOf(name));
  return declaration?.kind === 'var' && !declaration.definition;
}

function assignmentsOf(program: Program, values: StartEditParams['values']): [name: string, value: string][] {
  const fixed = fixedFamilies(program);
  return values.flatMap(({ name, value }): [string, string][] => {
    if (!takesStart(program, name) || value === null || !Number.isFinite(value)) return [];
    // Rounding the value of a fixed variable would change the problem.
    const rounded = fixed.has(familyOf(name)) ? value : toDigits(value, DIGITS);
    const text = quantityText(rounded, program.lowered?.get(familyOf(name))?.unit?.text, program);
    return text === undefined ? [] : [[name, text]];
  });
}

function linesOf(assignments: [string, string][], textbook: boolean): string[] {
  const lines: string[] = [];
  for (const [name, value] of assignments) {
    const text = textbook ? `${name} = ${value}` : `let ${name} := ${value};`;
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + text.length < LINE_WIDTH) lines[last] += `${textbook ? ',' : ''} ${text}`;
    else lines.push(textbook ? `start ${text}` : text);
  }
  return lines.map((line) => `${line}  ${MARK}`);
}

/** The file that holds the `solve`, unless the commands of a data file beside the model run later still. */
function fileOfLastWord({ statements, diagnostics, written }: Program): number {
  const sibling = diagnostics.some(({ code }) => code === 'data-file-used');
  const lastCommand = splitAtSolve(statements)[0].findLast(
    (statement) => statement.kind !== 'data' && !surelySolves(statement),
  );
  const isIncluded = (file: number): boolean =>
    written.flat().some((each) => each.kind === 'include' && each.statements[0]?.file === file);
  if (sibling && lastCommand && lastCommand.file !== 0 && !isIncluded(lastCommand.file)) return lastCommand.file;
  return statements.find(surelySolves)?.file ?? 0;
}

function linesAfter(text: string, file: number, statement: Statement | undefined, lines: string[]): Edit {
  const end = statement ? endWithSemicolon(text, statement) : text.length;
  const block = lines.map((line) => line + newlineOf(text)).join('');
  const nextLine = endOfMatch(/[ \t,]*(?:#.*)?(?:\r\n?|\n)/y, text, end);
  if (nextLine !== undefined) return insertion(file, nextLine, block);
  return insertion(file, endOfMatch(/[ \t,]*#.*/y, text, end) ?? end, newlineOf(text) + block);
}

/** A line that holds nothing but start values: an earlier edit's, or a textbook `start` line. */
interface StartLine extends Span {
  isMarked: boolean;
  assignments: Let[];
}

function startLinesOf({ files, written }: Program): StartLine[] {
  return files.flatMap(({ text }, file) => {
    const lets = written[file].filter((statement): statement is Let => statement.kind === 'let');
    let next = 0;
    return [...text.matchAll(START_LINE)].flatMap(({ 0: line, index: start }) => {
      const end = start + line.length;
      const assignments: Let[] = [];
      for (; next < lets.length && lets[next].start < end; next++)
        if (lets[next].start >= start) assignments.push(lets[next]);
      const isWhole = assignments.length > 0 && assignments.every((each) => each.end <= end);
      return isWhole ? { file, start, end, isMarked: line.includes(MARK), assignments } : [];
    });
  });
}

/**
 * Writes the values after every other command, so that they win. It takes in the lines of earlier edits,
 * and removes a `start` line once all that it sets is set anew.
 */
export function startEdit(analysis: Analysis, values: StartEditParams['values']): WorkspaceEdit | null {
  const { program } = analysis;
  const given = new Map(assignmentsOf(program, values));
  if (given.size === 0) return null;
  const isSetAnew = ({ target, indexing }: Let): boolean => !indexing && given.has(analysis.textOf(target));
  const removed = startLinesOf(program).filter(({ isMarked, assignments }) => isMarked || assignments.every(isSetAnew));
  const old = new Set<Statement>(removed.flatMap(({ assignments }) => assignments));
  const kept = removed
    .flatMap(({ assignments }) => assignments)
    .map(({ target, value }): [string, string] => [analysis.textOf(target), analysis.textOf(value)])
    .filter(([name]) => takesStart(program, name));

  const file = fileOfLastWord(program);
  const { text } = program.files[file];
  const lines = linesOf([...new Map([...kept, ...given])], isTextbook({ analysis, file }));
  const solve = program.written[file].find(surelySolves);
  const last = program.written[file].findLast((statement) => !old.has(statement));
  const added = solve ? linesBefore(text, file, solve.start, lines) : linesAfter(text, file, last, lines);
  const removals = removed.map((line) => replacement(line, ''));
  // Two edits may not start at one place.
  const replaced = removals.find((removal) => removal.file === file && removal.start === added.start);
  if (replaced) replaced.text = added.text;
  return workspaceEditOf(analysis, replaced ? removals : [...removals, added]);
}
