// The entry page as an app: installing it, opening it offline, and telling the server that this phone is still in touch.

import { waiting } from "./outbox.js";
import { newKey, post } from "./sending.js";

const REPORT_MS = 10 * 60 * 1000;
const { worker, phone, token } = document.getElementById("entry").dataset;
const status = document.getElementById("offline");
const install = document.getElementById("install");
export const isKeptCopy = "kept" in document.documentElement.dataset;

// What this browser remembers between visits. Given a value, it remembers that.
export function remembered(name, value) {
  try {
    if (value !== undefined) localStorage[`vocledger.${name}`] = value;
    return localStorage[`vocledger.${name}`];
  } catch {
    return value;
  }
}

async function prepare() {
  if (!isSecureContext) return "Over plain HTTP this page cannot be installed, or opened with no signal, so keep it open. Your administrator can turn on HTTPS.";
  const controlled = Boolean(navigator.serviceWorker.controller);
  if (!isKeptCopy) await navigator.serviceWorker.register(worker);
  if (!controlled) {
    const files = performance.getEntriesByType("resource").map(({ name }) => new URL(name).pathname);
    const kept = new Promise((resolve) => (navigator.serviceWorker.onmessage = resolve));
    (await navigator.serviceWorker.ready).active.postMessage([location.pathname, ...files.filter((file) => file.startsWith("/static/"))]);
    await kept;
  }
  return "This page opens with no signal. Your browser's menu can add it to the home screen.";
}

let reported = { at: 0, waiting: 0 };
async function reportIn() {
  const key = remembered("phone");
  const count = waiting().length;
  if (!key || document.hidden || (count === reported.waiting && Date.now() - reported.at < REPORT_MS)) return;
  reported = { at: Date.now(), waiting: count };
  const keeps = await navigator.storage?.persisted?.();
  const { state } = await post(phone, token, { key, waiting: count, keeps_entries: keeps ? "on" : "" });
  if (state !== "saved") reported.at = 0;
}

// A browser is watched from its first entry on, unless it is a manager's desk computer.
document.addEventListener("outbox", async () => {
  if (!remembered("phone") && ("watched" in status.dataset || matchMedia("(pointer: coarse)").matches)) remembered("phone", newKey());
  await navigator.storage?.persist?.();
  reportIn();
});
document.addEventListener("visibilitychange", reportIn);
setInterval(reportIn, 60 * 1000);
reportIn();

addEventListener("beforeinstallprompt", (event) => {
  event.preventDefault();
  install.hidden = false;
  install.onclick = () => event.prompt().finally(() => (install.hidden = true));
});

document.getElementById("kept").hidden = !isKeptCopy;
addEventListener("load", async () => {
  status.textContent = await prepare().catch(() => "This browser cannot open the page with no signal, so keep it open.");
});
