import { basename } from 'node:path';
import { DiagnosticSeverity, DiagnosticTag, type Diagnostic, type Range } from 'vscode-languageserver';
import { isDataFile, type Severity } from '../language';
import { isWorkbookFile } from '../language/files';
import type { Analysis } from './analysis';
import { isAbridged, isTable } from './tables';

const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

interface Found {
  name: string;
  severity: Severity;
  code: string;
  message: string;
  range: Range;
}

/** Whether the parser's findings can be shown as they are. A model that was left out takes its declarations along. */
function isReadInFull({ skipped, program }: Analysis): boolean {
  return [...skipped].every(isDataFile) && !program.files.some(isAbridged);
}

export function needsExpansion(analysis: Analysis): boolean {
  const { expansion, program, skipped, entry } = analysis;
  if (expansion) return false;
  if (skipped.has(entry.name) || !isReadInFull(analysis)) return true;
  return program.diagnostics.every(({ severity }) => severity !== 'error');
}

function findings(analysis: Analysis): Found[] {
  const { expansion, program } = analysis;
  if (expansion) {
    return expansion.diagnostics.map(({ file, line, column, endLine, endColumn, ...rest }) => ({
      ...rest,
      name: file,
      range: {
        start: { line: line - 1, character: column - 1 },
        end: { line: endLine - 1, character: endColumn - 1 },
      },
    }));
  }
  if (!isReadInFull(analysis)) return [];
  return program.diagnostics.map(({ span, ...rest }) => ({
    ...rest,
    name: program.files[span.file].name,
    range: analysis.rangeOf(span),
  }));
}

/** A table is seldom open, so its first error is repeated on the line that names it. */
function echoesOfTables(analysis: Analysis, found: Found[]): Found[] {
  const { program } = analysis;
  return program.files.flatMap(({ name }, file) => {
    const error = isTable(program, file) && found.find((each) => each.name === name && each.severity === 'error');
    if (!error) return [];
    const naming = program.written
      .flat()
      .find((each) => each.kind === 'include' && basename(each.path) === basename(name));
    if (!naming) return [];
    const line = isWorkbookFile(name) ? '' : `, line ${error.range.start.line + 1}`;
    const message = `${basename(name)}${line}: ${error.message}`;
    return { ...error, message, name: program.files[naming.file].name, range: analysis.rangeOf(naming) };
  });
}

/** A file that is read only as the script runs has no place in the editor's problem, so its faults go to the top. */
function relocated({ program, entry }: Analysis, found: Found): Found {
  if (program.files.some(({ name }) => name === found.name)) return found;
  const message = `${basename(found.name)}, line ${found.range.start.line + 1}: ${found.message}`;
  const top = { line: 0, character: 0 };
  return { ...found, message, name: entry.name, range: { start: top, end: top } };
}

/** A problem's diagnostics, each with the name of its file. */
export function diagnose(analysis: Analysis): { name: string; diagnostic: Diagnostic }[] {
  const { program, entry, skipped } = analysis;
  const hasNoData =
    program.dialect === 'ampl' && skipped.size === 0 && !program.statements.some(({ kind }) => kind === 'data');
  const found = findings(analysis).map((each) => relocated(analysis, each));
  return [...found, ...echoesOfTables(analysis, found)].flatMap(({ name, severity, code, message, range }) => {
    if (code === 'nothing-to-solve' && isDataFile(entry.name)) return [];
    // These stop a solve, but a file that is only begun, or a model kept apart from its data, is not wrong.
    const isOnlyIncomplete = code === 'nothing-to-solve' || (code === 'missing-data' && hasNoData);
    const diagnostic: Diagnostic = {
      source: 'multiplier',
      severity: SEVERITIES[isOnlyIncomplete ? 'information' : severity],
      code,
      message,
      range,
    };
    if (code.startsWith('unused-')) diagnostic.tags = [DiagnosticTag.Unnecessary];
    return { name, diagnostic };
  });
}
