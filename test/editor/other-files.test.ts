import { expect, test } from 'vitest';
import { useWindow } from './window';

const window = useWindow({ 'go.mod': 'module example.com/m\n\ngo 1.22\n', 'tight.mod': 'var x;\nminimize f:x^2;\n' });
const format = () => window.page.keyboard.press('Control+Shift+I');

test("the formatter is offered for a model, and not for another program's .mod file", async () => {
  await window.open('tight.mod');
  await window.editor.locator('.codelens-decoration').getByText('Solve').waitFor();
  await format();
  await expect.poll(() => window.editorText()).toContain('minimize f: x^2;');

  await window.open('go.mod');
  await format();
  await window.page
    .getByText(/There is no formatter for/)
    .first()
    .waitFor();
});
