// The products grid. The server reads and judges every cell; this sends it what changed, and shows its marks.

const form = document.querySelector(".product-grid");
const one = (selector, within = form) => within.querySelector(selector);
const all = (selector, within = form) => [...within.querySelectorAll(selector)];
const DRY = ["water_wt_pct", "exempt_vol_pct"];
const plural = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

const states = form ? JSON.parse(one("#row-states").textContent) : {};
const rows = (form ? all("tbody") : []).map((body) => ({
  body,
  id: body.dataset.id,
  name: body.dataset.name,
  cells: Object.fromEntries(all("[data-cell]", body).map((cell) => [cell.dataset.cell, cell])),
  dry: one("[data-dry]", body),
  checks: 0,
}));
const rowOf = (element) => rows.find((row) => row.body.contains(element));
const shown = () => rows.filter((row) => !row.body.hidden);
const textOf = (cell) => (cell.type === "checkbox" ? (cell.checked ? "yes" : "") : cell.value.trim());
const isChanged = (cell) => textOf(cell) !== cell.dataset.was;
const hasGap = (row) => Object.values(states[row.id].gaps).includes("needed");
const hasErrors = (row) => Object.keys(states[row.id].errors).length > 0;
let leaving = false;

function changes(among) {
  const changed = (row) => Object.entries(row.cells).filter(([, cell]) => isChanged(cell)).map(([name, cell]) => [name, textOf(cell)]);
  return Object.fromEntries(among.map((row) => [row.id, changed(row)]).filter(([, cells]) => cells.length).map(([id, cells]) => [id, Object.fromEntries(cells)]));
}

function mark(row) {
  const { gaps, errors, notes } = states[row.id];
  const note = one(".notes p", row.body);
  for (const [name, cell] of Object.entries(row.cells)) {
    cell.className = gaps[name] ?? (isChanged(cell) ? "changed" : "");
    cell.ariaInvalid = name in errors ? "true" : null;
    if (name in errors || gaps[name] === "needed") cell.setAttribute("aria-describedby", note.id);
    else cell.removeAttribute("aria-describedby");
  }
  row.dry.checked = DRY.every((name) => textOf(row.cells[name]) !== "" && Number(textOf(row.cells[name])) === 0);
  row.dry.disabled = DRY.some((name) => parseFloat(textOf(row.cells[name])) > 0);
  const faults = Object.assign(document.createElement("strong"), { textContent: Object.values(errors).join(" ") });
  note.replaceChildren(faults, ` ${notes.join(" ")}`);
  note.closest("tr").hidden = !note.textContent.trim();
}

function showColumns() {
  const wanted = new Set(Object.values(states).flatMap(({ gaps, errors }) => Object.keys({ ...gaps, ...errors })));
  for (const heading of all("[data-folded]")) {
    const name = heading.dataset.column;
    const used = wanted.has(name) || rows.some((row) => textOf(row.cells[name]));
    const hidden = !used && !one("[data-all-columns]").checked;
    if (heading.hidden !== hidden) for (const cell of [heading, ...rows.map((row) => row.cells[name].parentNode)]) cell.hidden = hidden;
  }
}

function tally() {
  const lacking = rows.filter(hasGap).length;
  const changed = Object.keys(changes(rows)).length;
  const gaps = lacking ? `${lacking} of ${plural(rows.length, "product")} ${lacking === 1 ? "has" : "have"} gaps.` : "No product has a gap.";
  one("[data-tally]").textContent = changed ? `${gaps} ${changed} changed.` : gaps;
  form.elements.reason.required = changed > 0;
  const suggested = rows.filter((row) => states[row.id].suggested).length;
  Object.assign(one("[data-suggest]"), { hidden: !suggested, textContent: `Fill in ${plural(suggested, "likely kind")}` });
  showColumns();
}

async function check(changed) {
  const turns = changed.map((row) => ++row.checks);
  changed.forEach(mark);
  tally();
  if (!changed.length) return;
  const body = new URLSearchParams({
    csrfmiddlewaretoken: form.elements.csrfmiddlewaretoken.value,
    changes: JSON.stringify(changes(changed)),
    ids: changed.map((row) => row.id).join(),
  });
  try {
    const fresh = await (await fetch(one("[data-check]").dataset.check, { method: "POST", body })).json();
    changed.forEach((row, index) => {
      if (row.checks === turns[index] && fresh[row.id]) states[row.id] = fresh[row.id];
      mark(row);
    });
    tally();
  } catch {
    one("[data-told]").textContent = "The server did not answer, so the marks may be out of date. What you typed is still here.";
  }
}

function setDry(row, ticked) {
  for (const name of DRY) {
    const cell = row.cells[name];
    cell.value = ticked ? "0" : Number(cell.dataset.was) ? cell.dataset.was : "";
  }
}

// A tick for many rows goes only to those with that gap, and never to one for which it is likely to be wrong.
const TICKS = {
  dry: { lacks: (row) => !row.dry.disabled && DRY.some((name) => states[row.id].gaps[name]), doubt: "mayBeWet", set: setDry, why: "may hold water or an exempt solvent" },
  hap_free: { lacks: (row) => states[row.id].gaps.chemicals && !textOf(row.cells.chemicals), doubt: "likelyHasHap", set: (row, ticked) => (row.cells.hap_free.checked = ticked), why: "may well hold a HAP" },
};

function tickAll(box) {
  const tick = TICKS[box.dataset.all];
  const lacking = box.checked ? shown().filter(tick.lacks) : [];
  const doubtful = lacking.filter((row) => states[row.id][tick.doubt]);
  if (box.checked) tick.rows = lacking.filter((row) => !doubtful.includes(row));
  for (const row of tick.rows ?? []) tick.set(row, box.checked);
  const named = doubtful.slice(0, 2).map((row) => row.name).join(", ") + (doubtful.length > 2 ? ` and ${doubtful.length - 2} more` : "");
  one("[data-told]").textContent = !box.checked ? "" : `Ticked ${tick.rows.length}.${named ? ` Not ${named}, which ${tick.why}.` : ""}`;
  check(tick.rows ?? []);
}

function suggestKinds() {
  const open = rows.filter((row) => states[row.id].suggested);
  for (const row of open) row.cells.kind.value = states[row.id].suggested;
  one("[data-told]").textContent = open.length ? `We filled in ${plural(open.length, "likely kind")}: please check ${open.length === 1 ? "it" : "them"}.` : "";
  check(open);
}

function filter() {
  const words = one("[data-find]").value.toLowerCase().split(/\s+/);
  const onlyGaps = one("[data-only-gaps]").checked;
  for (const row of rows) row.body.hidden = !words.every((word) => row.name.toLowerCase().includes(word)) || (onlyGaps && !hasGap(row) && !hasErrors(row));
  for (const box of all("[data-all]")) box.checked = false;
}

function moveByRow(event) {
  const { target, key } = event;
  if (key === "Enter" && target.matches("[data-find]")) event.preventDefault();
  const step = key === "Enter" ? (event.shiftKey ? -1 : 1) : target.matches(".number input") && { ArrowDown: 1, ArrowUp: -1 }[key];
  if (!step || !target.closest("tbody") || target.matches("a")) return;
  event.preventDefault();
  const visible = shown();
  const next = visible[visible.indexOf(rowOf(target)) + step];
  const cell = next && (next.cells[target.dataset.cell] ?? next.dry);
  if (!cell) return target.dispatchEvent(new Event("change", { bubbles: true }));
  cell.focus();
  cell.select?.();
}

if (form) {
  rows.forEach(mark);
  tally();
  one("[aria-invalid=true]")?.focus();
  if ("suggests" in form.dataset) suggestKinds();
  one("[data-suggest]").addEventListener("click", suggestKinds);
  one("[data-find]").addEventListener("input", filter);
  form.addEventListener("keydown", moveByRow);
  form.addEventListener("change", ({ target }) => {
    const row = rowOf(target);
    if (target.dataset.all) tickAll(target);
    else if (target.matches("[data-only-gaps]")) filter();
    else if (target.matches("[data-all-columns]")) showColumns();
    else if (row) {
      if (target === row.dry) setDry(row, target.checked);
      check([row]);
    }
  });
  form.addEventListener("submit", () => {
    form.elements.changes.value = JSON.stringify(changes(rows));
    leaving = true;
  });
  window.addEventListener("beforeunload", (event) => {
    if (!leaving && Object.keys(changes(rows)).length) event.preventDefault();
  });
}
