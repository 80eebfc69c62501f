import * as vscode from 'vscode';
import type { Options, Result } from '../api';
import { isDataFile } from '../language/files';
import type { StudyRequest } from '../webview/protocol';
import { revealLocation } from './locations';
import type { Panel } from './panel';
import { findOpenDocument, isProblem } from './problem-files';
import type { Run } from './run';
import type { Runs } from './runs';
import { solvesOnSave } from './settings';
import { reopen, targetOf, type Target } from './target';

async function offerExample(): Promise<void> {
  const message = 'Open a problem first: a .optim file or an AMPL model.';
  if (await vscode.window.showInformationMessage(message, 'Open Example'))
    await vscode.commands.executeCommand('multiplier.openExample');
}

/** The commands that start work. Each takes a URI or its string, and otherwise means the problem in front. */
export class SolveCommands {
  constructor(
    private readonly runs: Runs,
    private readonly panel: Panel,
  ) {}

  /** The run of the problem in front, which may be the panel's. */
  currentRun(): Run | undefined {
    const document = vscode.window.activeTextEditor?.document;
    return document && isProblem(document) ? this.runs.find(document.uri) : this.panel.subject?.run;
  }

  async solve(argument?: unknown, search?: Options['search']): Promise<Result | undefined> {
    const target = await this.chooseTarget(argument);
    return target && this.solveTarget(target, search);
  }

  /** Solves what the panel shows, with the same data file. */
  async solveShown(search?: Options['search']): Promise<Result | undefined> {
    const { run, uri } = this.panel.subject ?? {};
    return run ? this.solveTarget(await reopen(run.target), search) : this.solve(uri, search);
  }

  /** A study is of the text as it stands, so a problem with no fresh result is solved beside it. */
  async study(request: StudyRequest, argument?: unknown): Promise<void> {
    const target = await this.chooseTarget(argument);
    if (!target) return;
    const last = this.runs.find(target.model.uri);
    const isFresh = last?.target.model === target.model && !last.view.stale && last.view.failure === undefined;
    const run = isFresh && (!target.data || target.data === last.target.data) ? last : this.runs.start(target);
    this.panel.reveal(run);
    const finished = run.study(request);
    this.panel.post({ type: 'unfold', section: request.kind });
    await finished;
  }

  /** Unlike the command, this never moves the cursor or asks a question. */
  async onSave(document: vscode.TextDocument): Promise<void> {
    if (!solvesOnSave(document.uri)) return;
    const last = this.runs.find(document.uri);
    const isModel = isProblem(document) && !isDataFile(document.uri.path);
    const target = last ? await reopen(last.target) : isModel && { model: document };
    if (target) this.panel.reveal(this.runs.start(target));
  }

  private async solveTarget(target: Target, search?: Options['search']): Promise<Result | undefined> {
    const run = this.runs.start(target, search);
    this.panel.reveal(run);
    const result = await run.finished;
    const { failure, stale } = run.view;
    if (failure !== undefined) void vscode.window.showErrorMessage(failure);
    const error = result?.diagnostics.find(({ severity }) => severity === 'error');
    if (error && !stale) await revealLocation(run, error);
    return result;
  }

  private async chooseTarget(argument: unknown): Promise<Target | undefined> {
    const uri = typeof argument === 'string' ? vscode.Uri.parse(argument) : argument;
    let document =
      uri instanceof vscode.Uri
        ? await vscode.workspace.openTextDocument(uri)
        : vscode.window.activeTextEditor?.document;
    // The panel or the walkthrough is in front, so the user means the problem that was before it.
    const { subject } = this.panel;
    if (!document && subject && (this.panel.isVisible || findOpenDocument(subject.uri))) {
      if (subject.run) return reopen(subject.run.target);
      document = await vscode.workspace.openTextDocument(subject.uri);
    }
    // A problem pasted into a new buffer needs no ceremony.
    if (document?.isUntitled && document.languageId === 'plaintext')
      document = await vscode.languages.setTextDocumentLanguage(document, 'optim');
    if (document && isProblem(document)) return targetOf(document);
    void offerExample();
    return undefined;
  }
}
