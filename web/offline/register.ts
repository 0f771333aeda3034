/** Starts the service worker once the page has what it needs. The build adds this to every page. */

/** Leaves the connection to whatever the first view loads next. */
const PAUSE_MS = 1500;

async function register(): Promise<void> {
  // This module is built into assets/, one level below the site's root.
  const moduleUrl = import.meta.url;
  try {
    await navigator.serviceWorker.register(new URL("../service-worker.js", moduleUrl));
  } catch {
    // Plain HTTP, private windows and blocked storage have no service worker. The site still works.
  }
}

function registerWhenQuiet(): void {
  setTimeout(() => {
    if (document.querySelector('penumbra-lab[state="solving"]')) registerWhenQuiet();
    else void register();
  }, PAUSE_MS);
}

// A figure framed in someone else's page must not cost its readers the whole site.
if (window.parent === window) window.addEventListener("load", registerWhenQuiet);
