import * as vscode from 'vscode';
import type { LanguageService } from './language-service';
import { patternOf } from './same-file';

const LANGUAGES = ['optim', 'ampl'];

/** A second formatter makes the editor ask which to use, so ours is offered only for files that are problems. */
export class Formatter {
  private registration?: vscode.Disposable;

  constructor(private readonly language: LanguageService) {}

  /** Covers our languages, and these documents whichever language they have. */
  offerFor(documents: vscode.TextDocument[]): void {
    const files = documents.map(({ uri }) => ({ scheme: uri.scheme, pattern: patternOf(uri) }));
    this.dispose();
    this.registration = vscode.languages.registerDocumentFormattingEditProvider([...LANGUAGES, ...files], {
      provideDocumentFormattingEdits: ({ uri }, options) => this.language.format(uri, options),
    });
  }

  dispose(): void {
    this.registration?.dispose();
  }
}
