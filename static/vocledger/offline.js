// The service worker. A line's entry page comes from the server if that answers, and otherwise from the last copy kept.

const PAGES = "vocledger.pages";
const FILES = "vocledger.files";
const PATIENCE_MS = 4000;
const ENTRY_PAGE = /^\/f\/\d+\/log\/\d+\/$/;
const WAYS_IN = /^\/(f\/\d+\/log\/)?$/; // with no network, these open the line last used

addEventListener("install", () => skipWaiting());
addEventListener("activate", (event) => event.waitUntil(clients.claim()));

async function keep(name, address, answer) {
  if (answer.ok && !answer.redirected) await (await caches.open(name)).put(address, answer.clone());
  return answer;
}

async function keptPage(address) {
  const pages = await caches.open(PAGES);
  if (!ENTRY_PAGE.test(address)) {
    const last = (await pages.keys()).at(-1);
    return last && Response.redirect(last.url);
  }
  const kept = await pages.match(address, { ignoreVary: true });
  if (!kept) return undefined;
  // The page must know that it is a copy: the server's time on it is old.
  return new Response((await kept.text()).replace("<html ", "<html data-kept "), { headers: kept.headers });
}

async function fromServerOr(asking, kept) {
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
  const answer = await Promise.race([asking.catch(() => undefined), late]);
  return answer && answer.status < 500 ? answer : ((await kept()) ?? asking);
}

addEventListener("fetch", (event) => {
  const { request } = event;
  const { pathname, search } = new URL(request.url);
  if (pathname === "/sign-out/") event.waitUntil(caches.delete(PAGES)); // a kept page logs under its person's name
  if (request.method !== "GET") return;
  if (pathname.startsWith("/static/")) {
    const asking = fetch(request).then((answer) => keep(FILES, pathname, answer));
    event.respondWith(fromServerOr(asking, () => caches.match(pathname, { ignoreVary: true })));
  } else if (request.mode === "navigate" && !/\b(date|correct)=/.test(search) && (ENTRY_PAGE.test(pathname) || WAYS_IN.test(pathname))) {
    const asking = fetch(request).then((answer) => (ENTRY_PAGE.test(pathname) ? keep(PAGES, pathname, answer) : answer));
    event.respondWith(fromServerOr(asking, () => keptPage(pathname)));
  }
});

// A page that was loaded before this worker began names itself and its files.
addEventListener("message", (event) => {
  const fetchAndKeep = async (address) => keep(ENTRY_PAGE.test(address) ? PAGES : FILES, address, await fetch(address));
  event.waitUntil(Promise.all(event.data.map(fetchAndKeep)).then(() => event.source.postMessage("kept")));
});
