import type { SignatureHelp, SignatureInformation } from 'vscode-languageserver';
import { builtinsOf } from '../../language';
import { isCallable } from '../../language/nodes';
import { bracketStep } from '../../language/parser/tokens';
import type { Analysis, Cursor } from '../analysis';
import { leadOf, openBrackets, wordOf } from '../tokens';

const MAX_FORMULA = 200;

function signatureOf(name: string, parts: string[], brackets: string, documentation?: string): SignatureInformation {
  let end = name.length - 1;
  const parameters = parts.map((part): { label: [number, number] } => {
    const start = end + 2;
    end = start + part.length;
    return { label: [start, end] };
  });
  return { label: `${name}${brackets[0]}${parts.join(', ')}${brackets[1]}`, parameters, documentation };
}

function functionSignature(analysis: Analysis, name: string): SignatureInformation | undefined {
  const { program } = analysis;
  const own = program.declarations.get(name);
  if (isCallable(own))
    return signatureOf(
      name,
      own.parameters.map((each) => each.name),
      '()',
      analysis.textOf(own.body).slice(0, MAX_FORMULA),
    );
  if (own?.kind === 'var' && own.during && !own.isTime) return signatureOf(name, [own.during.time.name], '()');
  const builtin = builtinsOf(program.dialect).functions.get(name);
  if (!builtin) return undefined;
  const list = builtin.signature.slice(name.length + 1, -1);
  return signatureOf(name, list === '' ? [] : list.split(', '), '()', builtin.description);
}

function subscriptSignature(analysis: Analysis, name: string): SignatureInformation | undefined {
  const items = analysis.program.declarations.get(name)?.indexing?.items;
  const parts = items?.flatMap(({ pattern = [], set, ...item }) =>
    pattern.length > 1
      ? pattern.map((member) => `${analysis.textOf(member)} of ${analysis.textOf(set)}`)
      : analysis.textOf(item),
  );
  return parts && signatureOf(name, parts, '[]');
}

/** For the arguments of a function, and for the subscripts of an indexed name. */
export function signatureHelp(cursor: Cursor): SignatureHelp | undefined {
  const { tokens, inComment } = leadOf(cursor);
  if (inComment) return undefined;
  for (const opening of openBrackets(tokens).reverse()) {
    const { kind } = tokens[opening];
    const describe = kind === '(' ? functionSignature : kind === '[' ? subscriptSignature : undefined;
    const signature = describe?.(cursor.analysis, wordOf(tokens[opening - 1]));
    if (!signature) continue;
    let depth = 0;
    let commas = 0;
    for (const token of tokens.slice(opening + 1)) {
      depth += bracketStep(token.kind);
      if (depth === 0 && token.kind === ',') commas++;
    }
    const last = (signature.parameters?.length ?? 0) - 1;
    const activeParameter = signature.label.includes('…') ? Math.min(commas, last) : commas;
    return { signatures: [signature], activeSignature: 0, activeParameter };
  }
  return undefined;
}
