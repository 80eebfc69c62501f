import type { Span } from '../language/source';
import type { Entities, Variables } from './model';

export interface NewVariable {
  name: string;
  span: Span;
  lower: number;
  upper: number;
}

export function joinedEntities(own: Entities, more: Pick<NewVariable, 'name' | 'span'>[]): Entities {
  return {
    count: own.count + more.length,
    name: (index) => (index < own.count ? own.name(index) : more[index - own.count].name),
    span: (index) => (index < own.count ? own.span(index) : more[index - own.count].span),
  };
}

/** They follow the others, and start at 0. */
export function withMoreVariables(variables: Variables, more: NewVariable[]): Variables {
  const joined = (own: Float64Array, of: (variable: NewVariable) => number): Float64Array =>
    Float64Array.from([...own, ...more.map(of)]);
  return {
    ...joinedEntities(variables, more),
    lower: joined(variables.lower, ({ lower }) => lower),
    upper: joined(variables.upper, ({ upper }) => upper),
    start: joined(variables.start, () => 0),
    hasWrittenStart: variables.hasWrittenStart,
  };
}
