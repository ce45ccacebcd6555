// Draws resources/icon.svg as the PNG from which every system's icon is made.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { findProgram, root } from './shell.js';

const browser = await chromium.launch({ executablePath: findProgram('chromium', 'google-chrome') });
const page = await browser.newPage({ viewport: { width: 1024, height: 1024 } });
await page.setContent(`<body style="margin: 0">${readFileSync(join(root, 'resources/icon.svg'), 'utf8')}`);
await page.screenshot({ path: join(root, 'resources/icon.png'), omitBackground: true });
await browser.close();
