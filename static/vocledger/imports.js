// An answer on "What we found" is sent as soon as it is given, and the page is drawn again once the files are read.

const byId = (id) => document.getElementById(id);
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
const unsent = [];
let working = false;
let typing = false;

function answer(fields) {
  byId("review").classList.add("stale");
  byId("waiting").textContent = "Reading the files again…";
  byId("commit").disabled = true;
  byId("again").hidden = true;
  unsent.push(fields);
  if (!working) work();
}

async function work() {
  working = true;
  try {
    let refusal = "";
    for (let wait = 100; ; wait = Math.min(wait * 1.5, 1000)) {
      while (unsent.length) {
        refusal = await send(unsent[0]);
        unsent.shift();
      }
      const reply = await fetch(`${location.pathname}?waiting`);
      const html = await reply.text();
      if (reply.status !== 204 && !unsent.length && !typing) return redraw(html, refusal);
      await pause(wait);
    }
  } catch {
    byId("waiting").textContent = "The server did not answer. Press “Check again” when it is back.";
    delete byId("again").dataset.withoutScript;
    byId("again").hidden = false;
  } finally {
    working = false;
  }
}

async function send(fields) {
  const form = byId("review");
  const body = new URLSearchParams({ csrfmiddlewaretoken: form.elements.csrfmiddlewaretoken.value, ...fields });
  const reply = await fetch(`${form.action}?waiting`, { method: "POST", body });
  if (reply.status === 422) return reply.text();
  if (!reply.ok) throw new Error(reply.statusText);
  return "";
}

function redraw(html, refusal) {
  const [old, fresh] = [byId("review"), new DOMParser().parseFromString(html, "text/html").getElementById("review")];
  if (!fresh) return location.reload();
  const [focused, reason] = [document.activeElement.id, byId("reason")?.value];
  const opened = [...old.querySelectorAll("details[open]")].map((details) => details.id);
  old.replaceWith(fresh);
  for (const details of opened.map(byId)) if (details) details.open = true;
  if (reason && byId("reason")) byId("reason").value = reason;
  if (refusal) byId("standing").append(` Your last answer was not taken: ${refusal}`);
  if (focused) byId(focused)?.focus({ preventScroll: true });
  byId("announced").textContent = byId("standing").textContent;
  if ("readAgain" in fresh.dataset) setTimeout(answer, 0, {});
}

if (byId("review")) {
  const isAnswer = (field) => field.name?.startsWith("answer-");
  document.body.classList.add("scripted");
  document.addEventListener("input", ({ target }) => (typing = isAnswer(target) && target.matches("input")));
  document.addEventListener("focusout", () => (typing = false));
  document.addEventListener("change", ({ target }) => {
    typing = false;
    if (isAnswer(target)) answer({ [target.name]: target.value });
  });
  document.addEventListener("submit", (event) => {
    if (event.target.id !== "review" || event.submitter?.name === "commit") return;
    event.preventDefault();
    answer(event.submitter?.name === "dismiss" ? { dismiss: "" } : {});
  });
  document.addEventListener("click", (event) => {
    if (!event.target.matches("[data-first-open]")) return;
    event.preventDefault();
    document.querySelector(".question.open :is(select, input)")?.focus();
  });
  const asDrawn = (field) => field.defaultValue ?? (field.querySelector("[selected]") ?? field.options[0]).value;
  const early = [...byId("review").elements].filter((field) => isAnswer(field) && field.value !== asDrawn(field)); // given before this ran
  if (early.length || "readAgain" in byId("review").dataset) answer(Object.fromEntries(early.map((field) => [field.name, field.value])));
}

const zones = document.querySelector("[data-guess-zone]")?.elements.time_zone;
const here = Intl.DateTimeFormat().resolvedOptions().timeZone;
if (zones && here !== "UTC" && [...zones.options].some((option) => option.value === here)) zones.value = here;
