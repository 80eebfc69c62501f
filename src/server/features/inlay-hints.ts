import type { InlayHint, Range } from 'vscode-languageserver';
import { toDigits } from '../../digits';
import type { Declaration, Program } from '../../language';
import type { ConstraintResult, VariableResult } from '../../result/result';
import { withoutNoise } from '../../result/shown';
import { familyOf, withUnit } from '../../result/units';
import type { Analysis } from '../analysis';
import { endWithSemicolon } from '../edits';
import { touches } from '../names';

const MAX_LISTED = 4;
/** Parts a hint from the code, which `x = 1` would otherwise seem to continue. */
const LEAD = ' ⇒ ';

function brief(value: number | null | undefined): string {
  if (typeof value !== 'number') return 'undefined';
  // The further digits of a tiny value are the solver's residue.
  const size = Math.abs(value);
  return String(toDigits(value, size < 1e-10 ? 2 : size < 1e-6 ? 4 : 6));
}

function byFamily<Row extends VariableResult | ConstraintResult>(rows: Row[]): Map<string, Row[]> {
  const families = new Map<string, Row[]>();
  for (const row of rows.map(withoutNoise)) {
    const family = familyOf(row.name);
    if (!families.get(family)?.push(row)) families.set(family, [row]);
  }
  return families;
}

function extreme(values: (number | null)[], pick: (a: number, b: number) => number): string {
  const known = values.filter((value) => value !== null);
  return brief(known.length > 0 ? known.reduce((a, b) => pick(a, b)) : null);
}

function variableLabel(name: string, rows: VariableResult[]): string {
  const values = rows.map(({ value }) => value);
  const [{ unit }] = rows;
  if (rows[0].name === name) {
    const { bound, multiplier } = rows[0];
    return `${name} = ${withUnit(brief(values[0]), unit)}${bound === 'lower' || bound === 'upper' ? ` (λ = ${brief(multiplier)})` : ''}`;
  }
  if (rows.length <= MAX_LISTED) return withUnit(`${name} = [${values.map(brief).join(', ')}]`, unit);
  return withUnit(
    `${name}: ${rows.length} values from ${extreme(values, Math.min)} to ${extreme(values, Math.max)}`,
    unit,
  );
}

function constraintLabel(rows: ConstraintResult[]): string {
  if (rows.length === 1) {
    const { active, multiplier, value, unit, holds } = rows[0];
    if (holds) return `holds by ${holds}`;
    if (active) return `λ = ${brief(multiplier)}`;
    return withUnit(
      value !== null && value > 0 ? `violated by ${brief(value)}` : `slack ${brief(value && -value)}`,
      unit,
    );
  }
  const sizes = rows.filter(({ active }) => active).map(({ multiplier }) => multiplier && Math.abs(multiplier));
  const largest = sizes.length > 0 ? `, largest |λ| = ${extreme(sizes, Math.max)}` : '';
  return `${sizes.length} of ${rows.length} active${largest}`;
}

/** A variable with no `var` line is declared by its first use, so its hint follows that statement. */
function endOf({ files, written }: Program, declaration: Declaration): number {
  const { file, start, name } = declaration;
  const isImplicit = start === name.start && declaration.end === name.end;
  const holder = isImplicit ? written[file].findLast((statement) => touches(statement, start)) : undefined;
  return endWithSemicolon(files[file].text, holder ?? declaration);
}

interface Label {
  name: string;
  text: string;
  /** A constraint's text does not say whose it is. */
  isAnonymous?: boolean;
}

function joined(labels: Label[]): string {
  if (labels.length === 1) return labels[0].text;
  const separator = labels.some(({ isAnonymous }) => isAnonymous) ? '; ' : ', ';
  return labels.map(({ name, text, isAnonymous }) => (isAnonymous ? `${name}: ${text}` : text)).join(separator);
}

/** The hints that one solve gives, by the URI of their file. A line has one, at its end, so that no code follows it. */
export function solutionHints(
  analysis: Analysis,
  variables: VariableResult[],
  constraints: ConstraintResult[],
): Map<string, InlayHint[]> {
  const { program } = analysis;
  const labels: Label[] = [
    ...[...byFamily(variables)].map(([name, rows]) => ({ name, text: variableLabel(name, rows) })),
    ...[...byFamily(constraints)].map(([name, rows]) => ({ name, text: constraintLabel(rows), isAnonymous: true })),
  ];
  const lines = new Map<string, { file: number; line: number; labels: Label[] }>();
  for (const label of labels) {
    const declaration = program.declarations.get(label.name);
    if (!declaration) continue;
    const { file } = declaration;
    const { line } = analysis.document(file).positionAt(endOf(program, declaration));
    const place = `${file} ${line}`;
    if (!lines.get(place)?.labels.push(label)) lines.set(place, { file, line, labels: [label] });
  }
  const hints = new Map<string, InlayHint[]>();
  for (const { file, line, labels } of lines.values()) {
    const document = analysis.document(file);
    const code = document.getText({ start: { line, character: 0 }, end: { line: line + 1, character: 0 } }).trimEnd();
    const label = LEAD + joined(labels);
    const hint = { position: { line, character: code.length }, label, paddingLeft: true };
    if (!hints.get(document.uri)?.push(hint)) hints.set(document.uri, [hint]);
  }
  return hints;
}

/** The last solution of each problem, for as long as its files stay as they were. */
export class Solutions {
  private readonly solved = new Map<string, { analysis: Analysis; hints: Map<string, InlayHint[]> }>();

  set(uri: string, analysis: Analysis, variables: VariableResult[], constraints: ConstraintResult[]): void {
    this.solved.delete(uri);
    this.solved.set(uri, { analysis, hints: solutionHints(analysis, variables, constraints) });
  }

  delete(uri: string): void {
    this.solved.delete(uri);
  }

  /** Says whether any was dropped. */
  dropStale(current: (uri: string) => Analysis | undefined): boolean {
    const stale = [...this.solved].filter(([uri, { analysis }]) => !current(uri)?.hasSameTexts(analysis));
    for (const [uri] of stale) this.delete(uri);
    return stale.length > 0;
  }

  /** Where two problems share a file, the later solve shows. */
  hintsIn(uri: string, { start, end }: Range): InlayHint[] {
    const hints = [...this.solved.values()].findLast((solution) => solution.hints.has(uri))?.hints.get(uri) ?? [];
    return hints.filter(({ position }) => position.line >= start.line && position.line <= end.line);
  }
}
