import { expect, test } from 'vitest';
import { extensionPage } from '../../scripts/extension-page.mjs';

const page: string = extensionPage();

test("every link of the extension's page is to the web, a picture within it or one of its sections", () => {
  const prose = page.replace(/^```.*?^```|`[^`\n]*`/gms, '');
  const addresses = [...prose.matchAll(/\]\(([^)]+)\)/g)].map(([, address]) => address);
  const anchors = [...page.matchAll(/<a id="([^"]+)">/g)].map(([, id]) => `#${id}`);
  expect(
    addresses.filter((address) => !/^(?:https:|data:image\/png)/.test(address) && !anchors.includes(address)),
  ).toEqual([]);
  expect(addresses).toContain('#page-language');
});

test('the page keeps code as it is, and leaves out how to build', () => {
  expect(page).toContain('```\n# A tin can of least surface\n');
  expect(page).not.toMatch(/npm start|## Development/);
});
