import { expect, test } from 'vitest';
import { useWindow } from './window';

const window = useWindow({ 'disc.optim': 'var x, y\nmaximize x * y\nsubject to disc: x^2 + y^2 <= 1\n' });

test('Show KKT Conditions lists every KKT point, with exact forms', async () => {
  await window.open('disc.optim');
  await window.command('Show KKT Conditions');
  const list = window.panel.locator('#kkt-points');
  await list.getByRole('table').waitFor();
  expect(await list.locator('p').innerText()).toContain('3 KKT points. The list is proved complete');
  expect((await window.rows('KKT points')).map(([kind]) => kind)).toEqual(['maximum', 'maximum', 'saddle']);
  expect(await list.innerText()).toContain('x = 0.7071068 (√2/2)');
  await list.scrollIntoViewIfNeeded();
  await window.screenshot('kkt-points');
});
