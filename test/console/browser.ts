import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';

/** CHROMIUM_PATH names the browser where it is not on the path. */
export function launchBrowser() {
  const executablePath =
    process.env.CHROMIUM_PATH || execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  return chromium.launch({
    executablePath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
    ],
  });
}

/** Opens the console. The test fails if the page throws, breaks its own policy, or asks any other host for anything. */
export async function openConsole(browser, url, options = {}) {
  const context = await browser.newContext({
    locale: 'en-US',
    timezoneId: 'UTC',
    viewport: { width: 1280, height: 860 },
    ...options,
  });
  const page = await context.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on(
    'console',
    (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()),
  );
  page.on(
    'request',
    (request) =>
      /^https?:/.test(request.url()) && !request.url().startsWith(url) && faults.push(request.url()),
  );
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(`${url}/console`);
  return page;
}

export async function signIn(page, key) {
  await page.getByLabel('Admin key or service key').fill(key);
  await page.keyboard.press('Enter');
}

export function cardOf(page, title) {
  return page.getByRole('region', { name: title });
}

export function expectText(locator, text) {
  return expect.poll(() => locator.innerText(), { interval: 100 }).toMatch(text);
}
