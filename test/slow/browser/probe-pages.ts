import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import type { Bootstrap } from 'sinter';
import { renderReport } from 'sinter/probe';
import { Project } from '../../support/packed.js';

const folder = new Project();
let reports = 0;

/** Writes an application's report, and gives its address. */
export async function writeReport(bootstrap: Bootstrap): Promise<string> {
  const name = `report-${++reports}.html`;
  folder.write({ [name]: renderReport(await bootstrap.inspect()) });
  return pathToFileURL(join(folder.dir, name)).href;
}

export async function openReport(page: Page, bootstrap: Bootstrap, hash = ''): Promise<void> {
  await page.goto((await writeReport(bootstrap)) + hash);
}

export const shows = (page: Page, selector: string, hasText: string | RegExp) =>
  page.locator(selector, { hasText }).first().waitFor();

export const listed = (page: Page) => page.locator('.list .name').allTextContents();

/** The names of the graph's boxes, sorted. */
export async function boxes(page: Page, selector = '.node'): Promise<string[]> {
  const names: string[] = await page.locator(selector).evaluateAll((nodes) => nodes.map((node) => node.ariaLabel!));
  return names.sort();
}

/** Types into the view's search box, and takes the first suggestion. */
export async function pick(page: Page, text: string): Promise<void> {
  await page.locator('[data-search]').fill(text);
  await page.getByRole('option', { selected: true }).and(page.locator('.suggestions > *')).waitFor();
  await page.keyboard.press('Enter');
}
