// What the server understands beyond the Language Server Protocol. docs/editing.md describes it.

import type { ConstraintResult, VariableResult } from '../result/result';

/** The `initializationOptions`, and the parameter of `CONFIGURE`. Other editors may leave it out. */
export interface Configuration {
  trusted: boolean;
  /** Paths, not URIs. */
  workspaceFolders: string[];
  settings: { relaxIntegrality?: boolean };
}

/** A notification with the new `Configuration`. */
export const CONFIGURE = 'multiplier/configure';

/** A notification with `SolutionParams`, which the server turns into inlay hints. */
export const SOLUTION = 'multiplier/solution';

export interface SolutionParams {
  uri: string;
  /** Of the document that was solved. */
  version: number;
  /** Null clears the hints. */
  variables: VariableResult[] | null;
  constraints?: ConstraintResult[] | null;
}

/** A request with `StartEditParams`. It gives a `WorkspaceEdit`, or null when there is nothing to write. */
export const START_EDIT = 'multiplier/startEdit';

export interface StartEditParams {
  uri: string;
  /** Named as in a result. Defined variables and values that are null are left out of the edit. */
  values: { name: string; value: number | null }[];
}

/** The command of the code lens. Its argument is the document's URI, as a string. */
export const SOLVE_COMMAND = 'multiplier.solve';
