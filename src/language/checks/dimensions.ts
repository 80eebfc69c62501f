import type { Declaration, Expression, Indexing, SetDeclaration } from '../syntax';

/** Past this many sets defined in terms of each other, a dimension is left for the model to find. */
const MAX_DEPTH = 200;

/** How many subscripts a name takes, as far as the text shows. Undefined means that it does not. */
export class Dimensions {
  private readonly subscripts = new Map<Declaration, number | undefined>();
  private readonly members = new Map<SetDeclaration, number | undefined>();
  private depth = 0;

  constructor(private readonly declarations: Map<string, Declaration>) {}

  subscriptsOf(declaration: Declaration): number | undefined {
    if (!declaration.indexing) return 0;
    if (!this.subscripts.has(declaration))
      this.subscripts.set(declaration, this.ofIndexing(declaration.indexing, true));
    return this.subscripts.get(declaration);
  }

  private ofIndexing(indexing: Indexing, isOutermost: boolean): number | undefined {
    if (indexing.items.length === 0) return undefined;
    const bound = new Set<string>();
    let total = 0;
    for (const { pattern, set } of indexing.items) {
      if (!pattern) {
        if (set.kind === 'number' || set.kind === 'string') return 1;
        const dimension = this.ofSet(set);
        if (dimension === undefined) return undefined;
        total += dimension;
      } else if (pattern.length > 1 && !isOutermost) {
        // It may be a slice on a dummy index from outside.
        return undefined;
      }
      for (const member of pattern ?? []) {
        if (member.kind !== 'reference' || member.subscripts || bound.has(member.name)) continue;
        if (!member.isUndeclared && this.declarations.has(member.name) && pattern?.length !== 1) return undefined;
        bound.add(member.name);
        total++;
      }
    }
    return total;
  }

  private ofDeclaredSet(set: SetDeclaration): number | undefined {
    if (!this.members.has(set)) {
      this.members.set(set, undefined);
      const source = set.within[0] ?? set.value ?? set.default;
      this.members.set(set, set.dimension ?? (source ? this.ofSet(source) : 1));
    }
    return this.members.get(set);
  }

  private ofSet(set: Expression): number | undefined {
    if (this.depth > MAX_DEPTH) return undefined;
    this.depth++;
    const dimension = this.measure(set);
    this.depth--;
    return dimension;
  }

  private measure(set: Expression): number | undefined {
    switch (set.kind) {
      case 'range':
      case 'infinite-set':
        return 1;
      case 'subscripts-used':
        return set.dimension;
      case 'indexing':
        return this.ofIndexing(set, false);
      case 'reference': {
        const declaration = this.declarations.get(set.name);
        if (declaration?.kind === 'param' && declaration.column && !set.subscripts) return 1;
        return declaration?.kind === 'set' ? this.ofDeclaredSet(declaration) : undefined;
      }
      case 'iterated':
        if (set.operator !== 'setof') return undefined;
        return set.body.kind === 'tuple' ? set.body.members.length : set.body.kind === 'conditional' ? undefined : 1;
      case 'binary': {
        const left = this.ofSet(set.left);
        if (set.operator !== 'cross') return left;
        const right = this.ofSet(set.right);
        return left === undefined || right === undefined ? undefined : left + right;
      }
      default:
        return undefined;
    }
  }
}
