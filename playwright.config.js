import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'e2e',
  timeout: 180_000,
  expect: { timeout: 45_000 },
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: { actionTimeout: 45_000 },
  // A spec runs in both hosts unless its name says that it is for one.
  projects: [
    { name: 'electron', testIgnore: '**/*.browser.spec.ts' },
    { name: 'chromium', testIgnore: '**/*.electron.spec.ts' },
  ],
});
