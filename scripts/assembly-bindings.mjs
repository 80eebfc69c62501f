// Writes the TypeScript side of each function that the AssemblyScript exports.
import ts from 'typescript';

/** The spans of engine/assembly/spans.ts. Any other array or object crosses as its address. */
const SPANS = { Reals: 'Float64Array', Ints: 'Int32Array', Flags: 'Uint8Array', Signs: 'Int8Array' };

function crossingOf(parameter) {
  const name = parameter.name.getText();
  const [, written, type] = /^(Out<)?(\w+)/.exec(parameter.type.getText());
  if (type in SPANS) return { name, type: SPANS[type], value: `this.${written ? 'write' : 'read'}(${name})` };
  return type === 'bool' ? { name, type: 'boolean', value: `+${name}` } : { name, type: 'number', value: name };
}

function methodOf(name, { parameters, type }) {
  const crossings = parameters.map(crossingOf);
  const call = `this.exports.${name}(${crossings.map(({ value }) => value).join(', ')})`;
  const [returned, result] = {
    void: ['void', call],
    bool: ['boolean', `return ${call} !== 0`],
  }[type.getText()] ?? ['number', `return ${call}`];
  return `  ${name}(${crossings.map((each) => `${each.name}: ${each.type}`).join(', ')}): ${returned} {
    try { ${result}; } catch (thrown) { throw this.explain(thrown); } finally { this.settle(); }
  }`;
}

export function writeBindings(entries) {
  const program = ts.createProgram(entries, { noLib: true, types: [], module: ts.ModuleKind.Preserve });
  const checker = program.getTypeChecker();
  const methods = entries
    .flatMap((entry) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))))
    .map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol))
    .map(({ name, valueDeclaration }) => methodOf(name, valueDeclaration));
  return `import { Instance } from './instance';\n\nexport class Passes extends Instance {\n${methods.join('\n')}\n}\n`;
}
