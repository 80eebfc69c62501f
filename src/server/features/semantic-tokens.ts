import { SemanticTokensBuilder, type SemanticTokens, type SemanticTokensLegend } from 'vscode-languageserver';
import type { View } from '../analysis';
import { occurrencesOf, type Meaning } from '../names';

export const LEGEND: SemanticTokensLegend = {
  tokenTypes: ['variable', 'enumMember', 'type', 'function', 'parameter'],
  tokenModifiers: ['declaration'],
};

/** Standard types that themes colour differently, so that what the solver moves stands out from what is given. */
const TYPES: Record<Meaning['kind'], string> = {
  var: 'variable',
  param: 'enumMember',
  set: 'type',
  function: 'function',
  objective: 'function',
  constraint: 'function',
  reference: 'parameter',
};

export function semanticTokens({ analysis, file }: View): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  const document = analysis.document(file);
  const { program } = analysis;
  const tokens = [
    ...occurrencesOf(program)[file].map((occurrence) => ({ ...occurrence, type: TYPES[occurrence.meaning.kind] })),
    ...program.units
      .filter((unit) => unit.file === file)
      .map((unit) => ({ ...unit, type: 'type', isDeclaration: false })),
  ];
  for (const { start, end, type, isDeclaration } of tokens.sort((a, b) => a.start - b.start)) {
    const { line, character } = document.positionAt(start);
    builder.push(line, character, end - start, LEGEND.tokenTypes.indexOf(type), Number(isDeclaration));
  }
  return builder.build();
}
