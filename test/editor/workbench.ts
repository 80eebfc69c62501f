import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Browser, FrameLocator, Locator, Page } from 'playwright-core';
import { launchBrowser } from '../../scripts/code-server.mjs';

/** One editor window, driven as a user would, on a folder with the examples and the given files. */
export class Workbench {
  readonly folder = join(mkdtempSync(join(tmpdir(), 'multiplier-')), 'models');
  /** Uncaught exceptions and breaches of the content policy in the panel. */
  readonly faults: string[] = [];
  page!: Page;
  private browser?: Browser;

  async launch(address: string, files: Record<string, string | Uint8Array> = {}): Promise<void> {
    cpSync('examples', this.folder, { recursive: true });
    for (const [name, content] of Object.entries(files)) this.write(name, content);
    this.browser = await launchBrowser();
    const permissions = ['clipboard-read', 'clipboard-write'];
    this.page = await this.browser.newPage({ viewport: { width: 1400, height: 900 }, locale: 'en-US', permissions });
    this.page.setDefaultTimeout(30_000);
    this.page.on('pageerror', (error) => error.stack?.includes('webview.js') && this.faults.push(error.stack));
    this.page.on('console', (line) => {
      if (/Content Security Policy/.test(line.text()) && /webview\.js|panel\.css/.test(line.location().url))
        this.faults.push(line.text());
    });
    await this.page.goto(`${address}?folder=${encodeURIComponent(this.folder)}`);
    await this.page.getByRole('treeitem').first().waitFor({ timeout: 90_000 });
  }

  async reload(): Promise<void> {
    await Promise.all([this.page.waitForEvent('load'), this.command('Developer: Reload Window')]);
  }

  async close(): Promise<void> {
    // Leaving the page ends its extension host, which would otherwise wait hours for the window to return.
    this.page?.on('dialog', (dialog) => dialog.accept());
    await this.page?.goto('about:blank').catch(() => undefined);
    await this.browser?.close();
    rmSync(dirname(this.folder), { recursive: true, force: true });
  }

  write(name: string, content: string | Uint8Array): void {
    mkdirSync(dirname(join(this.folder, name)), { recursive: true });
    writeFileSync(join(this.folder, name), content);
  }

  /** The walkthrough is a webview too. */
  get panelFrame(): Locator {
    return this.page.locator('iframe.webview.ready[src*="extensionId=multiplier"]');
  }

  get panel(): FrameLocator {
    return this.panelFrame.contentFrame().frameLocator('#active-frame');
  }

  /** The first editor group, where the problems are opened. */
  get editor(): Locator {
    return this.page.locator('.editor-group-container').first();
  }

  /** Chooses from the quick pick that is open. */
  async pick(typed: string, label = typed, timeout?: number): Promise<void> {
    await this.page.locator('.quick-input-box input').fill(typed, { timeout });
    await this.page.locator('.quick-input-list .monaco-list-row', { hasText: label }).first().click({ timeout });
  }

  /** A webview takes the focus a moment after it is shown, which closes the box. It is then opened again. */
  private async quickOpen(typed: string, label = typed): Promise<void> {
    const input = this.page.locator('.quick-input-box input');
    for (let attempt = 1; ; attempt++) {
      if (!(await input.isVisible())) await this.page.locator('.command-center-center').click();
      try {
        return await this.pick(typed, label, 6000);
      } catch (error) {
        if (attempt === 5) throw error;
      }
    }
  }

  async command(title: string): Promise<void> {
    await this.quickOpen(`>${title}`, title);
  }

  async open(name: string): Promise<void> {
    await this.editor.click({ position: { x: 200, y: 500 } });
    await this.quickOpen(join(this.folder, name), name.split('/').at(-1));
    await this.editor
      .locator(`.monaco-editor[data-uri$="/${encodeURI(name)}"] .view-line`)
      .first()
      .waitFor();
  }

  /** Does something that starts a solve, and gives the verdict once it is drawn. */
  async verdictAfter(action: () => Promise<unknown>): Promise<string> {
    const isOpen = (await this.panelFrame.count()) > 0;
    const last = isOpen ? await this.panel.locator('main').getAttribute('data-run') : '0';
    await action();
    const fresh = `main:not([data-run="${last}"], [data-run="0"]) #verdict[aria-busy="false"]`;
    return this.panel.locator(fresh).innerText();
  }

  pressSolve(): Promise<void> {
    return this.editor.getByRole('button', { name: /^Solve Current Problem/ }).click();
  }

  async solve(name: string): Promise<string> {
    await this.open(name);
    return this.verdictAfter(() => this.pressSolve());
  }

  async goTo(line: number, column = 1): Promise<void> {
    await this.editor.locator('.tab.active').click();
    await this.quickOpen(`:${line}:${column}`, `Go to line ${line}`);
  }

  /** Types a new line before the given one. */
  async insertLine(line: number, text: string): Promise<void> {
    await this.goTo(line);
    await this.page.keyboard.insertText(`${text}\n`);
  }

  async editorText(): Promise<string> {
    const lines = await this.editor
      .locator('.view-line')
      .evaluateAll((elements: HTMLElement[]) =>
        elements.sort((a, b) => a.offsetTop - b.offsetTop).map(({ textContent }) => textContent),
      );
    return lines.join('\n').replaceAll('\u00a0', ' ');
  }

  statusItem(id: string): Locator {
    return this.page.locator(`.statusbar-item[id$="${id}"]`);
  }

  statusText(id: string): Promise<string> {
    return this.statusItem(id).innerText();
  }

  async unfold(id: string): Promise<Locator> {
    const fold = this.panel.locator(`details#${id}`);
    if ((await fold.getAttribute('open')) === null) await fold.locator('summary').click();
    await fold.locator('.fold').waitFor();
    return fold;
  }

  /** The cells of a table in the panel, without its head. */
  rows(table: string): Promise<string[][]> {
    return this.panel
      .getByRole('table', { name: table, exact: true })
      .locator('tbody tr')
      .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent ?? '')));
  }

  /** What each chart in a part of the panel tells a screen reader. */
  charts(within: string): Promise<string[]> {
    return this.panel.locator(`${within} canvas`).evaluateAll((all) => all.map((chart) => chart.ariaLabel ?? ''));
  }

  async screenshot(name: string): Promise<void> {
    await this.page.screenshot({ path: `test-output/${name}.png` });
  }
}
