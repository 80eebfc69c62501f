import { ParseContext, type Includer } from '../parser/context';
import { Abandoned, Parser } from '../parser/parser';
import { acceptNamedUnit } from '../parser/units';
import type { Unit } from '../syntax';

/** The unit of `Time (s)` or `Load [kN]`. What is in brackets need not be one. */
export function unitOfHeading(heading: string): Unit | undefined {
  const inBrackets = /[([](.+)[)\]]\s*$/.exec(heading)?.[1];
  if (inBrackets === undefined) return undefined;
  // A unit names no file.
  const context = new ParseContext({} as Includer);
  context.foresight = { declared: new Set(), unknownFunctions: new Set(), hasUnits: true };
  const parser = new Parser(`in ${inBrackets}`, true, 0, context);
  try {
    const unit = acceptNamedUnit(parser);
    return unit && parser.at('end') ? unit : undefined;
  } catch (thrown) {
    if (thrown instanceof Abandoned) return undefined;
    throw thrown;
  }
}
