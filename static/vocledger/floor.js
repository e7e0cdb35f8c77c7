// A line's entry page.

import { drop, send, waiting } from "./outbox.js";
import { isKeptCopy, remembered } from "./phone.js";
import { ask, element, newKey, tell } from "./sending.js";

const MOST_MATCHES = 6;
const WEIGHT_UNITS = ["lb", "kg", "g", "ton", "tonne"];
const JUDGED_BY = ["sector", "category", "cure", "method", "purpose", "exemption", "covers", "shift", "batch"];

const byId = (id) => document.getElementById(id);
const form = byId("entry");
const box = form.elements;
const facts = JSON.parse(byId("facts").textContent);
const correcting = "correcting" in form.dataset;
const clockError = Number(remembered("clock", isKeptCopy ? undefined : facts.now - Date.now()) ?? 0);
const partsIn = (text) => JSON.parse(text || "null") ?? [];
let parts = partsIn(box.parts.value); // what else is in the batch, beside the material in hand
let unitChosen = Boolean(box.amount.value);
let mending = null;
let lastSaved = { key: "", at: 0 };

// The facility's date, whatever the phone's clock and zone say, and however long the page has been open.
function today() {
  const format = new Intl.DateTimeFormat("en-US", { timeZone: facts.zone, year: "numeric", month: "2-digit", day: "2-digit" });
  const part = Object.fromEntries(format.formatToParts(Date.now() + clockError).map(({ type, value }) => [type, value]));
  return `${part.year}-${part.month}-${part.day}`;
}

const nameKey = (name) => name.trim().normalize().toLowerCase();
const squeezed = (text) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
const listedName = () => facts.known.find((name) => nameKey(name) === nameKey(box.material.value));

function showMaterial() {
  const name = listedName();
  const searching = Boolean(box.material.value.trim()) && !name;
  const words = box.material.value.split(/\s+/).map(squeezed);
  const matches = searching ? facts.offered.filter((each) => words.every((word) => squeezed(each).includes(word))) : [];
  const buttons = matches.slice(0, MOST_MATCHES).map((value) => element("button", { type: "button", value, textContent: value }));
  const more = matches.length > MOST_MATCHES ? [element("small", { textContent: "Type on to see the others." })] : [];
  byId("matches").replaceChildren(...buttons, ...more);
  byId("unlisted").hidden = !searching;
  if (!searching) box.unlisted.checked = false;
  for (const button of byId("taps").children) button.setAttribute("aria-pressed", button.value === name);
  if (!unitChosen) box.unit.value = facts.units[name] ?? facts.usualUnit;
}

const wordsFor = ({ amount, unit, material }) => `${amount}${/[a-z]/i.test(amount) ? "" : ` ${unit}`} of ${material}`;
const hasPartInHand = () => Boolean(box.material.value.trim() || box.amount.value.trim());

function partInHand() {
  const part = { material: listedName() ?? box.material.value.trim(), amount: box.amount.value, unit: box.unit.value };
  if (box.unlisted.checked) part.unlisted = true;
  if (box.amount.readOnly) part.note = `Weighed ${box.start_weight.value} ${part.unit} at the start and ${box.end_weight.value} at the end.`;
  return part;
}

function hold(part) {
  box.start_weight.value = box.end_weight.value = "";
  box.amount.readOnly = false;
  box.material.value = part?.material ?? "";
  box.amount.value = part?.amount ?? "";
  box.unlisted.checked = Boolean(part?.unlisted);
  unitChosen = Boolean(part);
  if (part) box.unit.value = part.unit;
}

function showParts() {
  const button = (textContent, act) => element("button", { type: "button", className: "link", textContent, onclick: () => (act(), refresh()) });
  const takeOut = (part) => (parts = parts.filter((each) => each !== part));
  const change = (part) => {
    if (hasPartInHand()) parts[parts.indexOf(part)] = { id: part.id, ...partInHand() };
    else takeOut(part);
    hold(part);
  };
  const row = (part) =>
    element("li", {}, element("div", { textContent: `with ${wordsFor(part)}` }), button("Change", () => change(part)), button("Take out", () => takeOut(part)));
  byId("parts").replaceChildren(...parts.map(row));
  box.parts.value = parts.length ? JSON.stringify(parts) : "";
}

// The server asks too, but its answer comes late where there is no signal.
function doubts() {
  if (box.covers?.value === "month" || box.purpose?.value === "waste") return [];
  return [...parts, partInHand()].flatMap((part) => {
    const [least, most, usual] = facts.habits[part.material] ?? facts.habits[""];
    const size = Number(part.amount) * facts.sizes[part.unit];
    return size < least || size > most ? [`Is ${wordsFor(part)} right? ${usual}`] : [];
  });
}

// For the eye only: the server subtracts the weights itself.
function showWeighed() {
  const weighing = Boolean(box.start_weight.value || box.end_weight.value);
  if (weighing || box.amount.readOnly) {
    const [start, end] = [box.start_weight, box.end_weight].map(({ value }) => Number(value.replace(/,(?=\d{3}\b)/, "").replace(",", ".")));
    box.amount.value = box.end_weight.value && start > end ? Number((start - end).toFixed(6)) : "";
  }
  box.amount.readOnly = weighing;
  if (weighing && !WEIGHT_UNITS.includes(box.unit.value)) box.unit.value = "lb";
}

const asked = new Map();
async function load(part, url, failure) {
  const turn = {};
  asked.set(part, turn);
  const html = await ask(url, { headers: { "HX-Request": "true" } }).then((answer) => (answer.ok ? answer.text() : null), () => null);
  if (asked.get(part) !== turn) return;
  part.classList.remove("stale");
  if (html !== null) {
    part.innerHTML = html;
    window.htmx.process(part);
  } else if (failure) part.replaceChildren(element("p", { className: "muted", textContent: failure }));
}

let pause;
function showStanding(delay = 0) {
  if (correcting) return; // the entry is in the day's figures already
  const part = byId("standing");
  part.classList.add("stale");
  asked.delete(part);
  clearTimeout(pause);
  pause = setTimeout(() => {
    const entry = JUDGED_BY.filter((name) => box[name]?.value).map((name) => [name, box[name].value]);
    const batch = [...parts, ...(hasPartInHand() || !parts.length ? [partInHand()] : [])];
    const each = batch.flatMap((part) => ["material", "amount", "unit"].map((name) => [name, part[name]]));
    const query = new URLSearchParams([["line", facts.line], ["date", box.date.value || today()], ...entry, ...each]);
    load(part, `${part.dataset.from}?${query}`, "Where the day stands cannot be worked out just now. You can still save.");
  }, delay);
}

function showErrors(errors) {
  for (const old of form.querySelectorAll(".errorlist, .notice.error:not(#outcome)")) old.remove();
  for (const old of form.querySelectorAll("[aria-invalid]")) {
    old.removeAttribute("aria-invalid");
    old.closest(".field")?.classList.remove("refused");
  }
  for (const [name, messages] of Object.entries(errors)) {
    const field = box[name]?.closest(".field");
    if (!field) continue;
    field.classList.add("refused");
    field.append(element("ul", { className: "errorlist" }, ...messages.map((textContent) => element("li", { textContent }))));
    box[name].setAttribute("aria-invalid", "true");
    field.closest("details")?.setAttribute("open", "");
    field.closest("#reason, #confirmed")?.removeAttribute("hidden");
  }
  form.querySelector("[aria-invalid]")?.focus();
}

function refresh(delay) {
  showMaterial();
  showWeighed();
  showParts();
  showStanding(delay);
}

function lacking() {
  if (!box.material.value.trim()) return { material: ["Tap a material, or search for it."] };
  if (!listedName() && !box.unlisted.checked) return { material: ["Pick it from the list, or tick the box below."] };
  if (box.amount.readOnly) return box.amount.value ? null : { end_weight: ["Give both weights. The one at the end is the lower."] };
  return /[1-9¼-¾⅐-⅞]/.test(box.amount.value) ? null : { amount: ["Give the amount."] };
}

function queue(entry) {
  lastSaved = { key: newKey(), at: Date.now() };
  tell(byId("outcome"), "", `Sending ${entry.words}…`);
  send({ ...entry, key: lastSaved.key, tokenUrl: form.dataset.token });
}

// Nothing is left in hand after “Mix in another”, so the last part is taken up again.
function isReady() {
  if (parts.length && !hasPartInHand()) {
    const { note, ...last } = parts.pop();
    hold(last);
    box.note.value = [note, box.note.value].filter(Boolean).join(" ");
    refresh();
  }
  const asks = box.confirmed.checked || correcting ? [] : doubts();
  const errors = lacking() ?? (asks.length ? { confirmed: asks } : null);
  showErrors(errors ?? {});
  return !errors;
}

function save(date) {
  const { csrfmiddlewaretoken, key, ...fields } = Object.fromEntries(new FormData(form));
  const words = `${[...parts, partInHand()].map(wordsFor).join(" + ")} on ${facts.line}, ${date}`;
  queue({ url: form.dataset.send, page: form.dataset.send, words, fields: { ...fields, date, amount: box.amount.readOnly ? "" : fields.amount } });
  if (mending) drop(mending);
  form.reset();
  box.shift.value = fields.shift;
  box.amount.readOnly = unitChosen = false;
  mending = null;
  parts = [];
  byId("reason").hidden = byId("confirmed").hidden = true;
  document.activeElement.blur();
  refresh();
}

// The refused entry stays in the outbox until the mended one has taken its place.
function mend(entry) {
  form.reset();
  for (const [name, value] of Object.entries(entry.fields)) {
    if (box[name]?.type === "checkbox") box[name].checked = true;
    else if (box[name] && name !== "maker") box[name].value = value;
  }
  parts = partsIn(entry.fields.parts);
  if (box.date.value === today()) box.date.value = "";
  for (const part of form.querySelectorAll("details")) part.open = [...part.querySelectorAll("input, select, textarea")].some(({ value }) => value);
  box.amount.readOnly = false;
  unitChosen = true;
  mending = entry.key;
  refresh();
  showErrors(entry.errors);
  tell(byId("outcome"), "error", `Not saved. ${Object.values(entry.errors).flat().join(" ")}`);
}

form.addEventListener("submit", (event) => {
  if (correcting) return isReady() || event.preventDefault();
  event.preventDefault();
  if (Date.now() - lastSaved.at < 1000 && !box.material.value) return; // the second half of a double tap
  const date = box.date.value || today();
  if (event.submitter?.name === "idle") queue({ url: form.dataset.idle, fields: { date }, words: `no production on ${facts.line}, ${date}` });
  else if (isReady()) save(date);
});

byId("mix").addEventListener("click", () => {
  const errors = lacking();
  showErrors(errors ?? {});
  if (errors) return;
  parts.push(partInHand());
  hold(null);
  refresh();
  byId("taps").scrollIntoView({ block: "nearest" });
});

// A longer verdict must not cover the amount that is being typed, or the rest of its batch.
const dock = form.querySelector(".dock");
new ResizeObserver(() => {
  if (document.activeElement !== box.amount) return;
  const covered = (parts.length ? byId("parts") : box.amount).getBoundingClientRect().bottom + 8 - dock.getBoundingClientRect().top;
  if (covered > 0) scrollBy(0, Math.min(covered, box.amount.getBoundingClientRect().top));
}).observe(dock);

form.addEventListener("click", ({ target }) => {
  if (!target.matches(".taps button")) return;
  // Another material makes it another entry, which must not take the refused one's place.
  if (listedName() && listedName() !== target.value) mending = null;
  box.material.value = target.value;
  box.confirmed.checked = false;
  byId("outcome").hidden ||= !mending;
  showErrors({});
  refresh();
  (byId("weights").open ? box.start_weight : box.amount).focus();
});

form.addEventListener("input", ({ target }) => {
  if (target === box.unit) unitChosen = true;
  if (target === box.unit || target === box.amount) box.confirmed.checked = false;
  if (target === box.material && !target.value) mending = null;
  if (!mending) byId("outcome").hidden = true;
  refresh(300);
});

document.addEventListener("mend", (event) => {
  if (event.detail.url !== form.dataset.send) return;
  event.preventDefault();
  mend(event.detail);
});

document.addEventListener("outbox", ({ detail: { entry, state, errors } }) => {
  if (state === "saved") {
    if (entry.fields.unlisted && !facts.known.includes(entry.fields.material)) {
      facts.known.push(entry.fields.material);
      facts.offered.push(entry.fields.material);
    }
    if (entry.fields.material) facts.units[entry.fields.material] = entry.fields.unit;
    load(byId("entries"), byId("entries").dataset.from);
    showStanding();
  }
  if (entry.key !== lastSaved.key) return;
  if (state === "saved") tell(byId("outcome"), "success", `Saved: ${entry.words}.`);
  else if (state !== "refused") tell(byId("outcome"), "warning", `Waiting on this device: ${entry.words}.`);
  else if (entry.page && !hasPartInHand() && !parts.length) mend({ ...entry, errors });
  else tell(byId("outcome"), "error", `Not saved: ${entry.words}. See the top of the page.`);
});

document.addEventListener("visibilitychange", () => {
  if (document.hidden) return;
  load(byId("entries"), byId("entries").dataset.from);
  showStanding();
});
addEventListener("online", () => showStanding());

refresh();
const toMend = waiting().find(({ key, state }) => state === "refused" && key === new URLSearchParams(location.search).get("mend"));
if (toMend) mend(toMend);
