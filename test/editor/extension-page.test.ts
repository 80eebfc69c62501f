import { expect, test } from 'vitest';
import { useWindow } from './window';

const window = useWindow();

test("the extension's page shows its screenshot, and its links lead to their sections", async () => {
  await window.page.getByRole('tab', { name: /^Extensions/ }).click();
  await window.page.locator('.extension-list-item', { hasText: 'Multiplier' }).first().click();
  const page = window.page.locator('iframe.webview.ready').contentFrame().frameLocator('#active-frame');
  await expect
    .poll(() => page.locator('img').evaluate((image: HTMLImageElement) => image.naturalWidth))
    .toBeGreaterThan(0);

  const deadLinks = await page
    .locator('a[href]:not([href^="https://"], [href="#"])')
    .evaluateAll((links) =>
      links
        .map((link) => decodeURIComponent(link.getAttribute('href') ?? ''))
        .filter((address) => !address.startsWith('#') || !document.getElementById(address.slice(1))),
    );
  expect(deadLinks).toEqual([]);
  await window.screenshot('extension page');

  await page.getByRole('cell').getByRole('link', { name: 'AMPL', exact: true }).first().click();
  const top = () => page.locator('#page-ampl').evaluate((anchor) => Math.abs(anchor.getBoundingClientRect().top));
  await expect.poll(top).toBeLessThan(50);
});
