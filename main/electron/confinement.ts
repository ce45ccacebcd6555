import { app, protocol, session } from 'electron';
import { openPage } from '../page.ts';

export const PAGE_URL = 'aliquot://window/';

/** Must be called before the app is ready. */
export function confineWindows(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: 'aliquot', privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-navigate', (event, url) => url !== PAGE_URL && event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
  });
}

/** Serves the window's files, and shuts it off from the network and from every device. */
export async function servePage(): Promise<void> {
  const pageFile = await openPage();
  protocol.handle('aliquot', async ({ url }) => {
    const file = url.startsWith(PAGE_URL) ? await pageFile(new URL(url).pathname.slice(1)) : undefined;
    return file ? new Response(file.body, { headers: file.headers }) : new Response(null, { status: 404 });
  });

  const { defaultSession } = session;
  const allowed = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  defaultSession.setPermissionCheckHandler((_contents, permission) => allowed(permission));
  defaultSession.setPermissionRequestHandler((_contents, permission, answer) => answer(allowed(permission)));
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !/^(aliquot|blob|data|devtools):/.test(url) }),
  );
  // The spell checker would download its dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setSpellCheckerLanguages([]);
}
