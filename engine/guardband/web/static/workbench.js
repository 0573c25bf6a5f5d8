// The server renders everything. This script sends forms without leaving the page, and puts the answers in place.
"use strict";

const PAUSE = 300;
const HEADERS = { "X-Fragment": "1", "X-Language": document.documentElement.lang };
const alertBox = document.getElementById("alert");
const workingBox = document.getElementById("working");
const turns = new WeakMap();
const timers = new Map();
let unsaved = false;
let waiting = 0;
let lastSentence = null;
let lastPressed = null;

function complain(text) {
  const list = Object.assign(document.createElement("ul"), { className: "problems" });
  list.append(Object.assign(document.createElement("li"), { className: "error", textContent: text }));
  alertBox.replaceChildren(list);
}

function edited() {
  unsaved = true;
  for (const note of document.querySelectorAll("[data-until-edited]")) note.remove();
  if (!document.querySelector("[data-locked]")) document.getElementById("state")?.replaceChildren(document.body.dataset.unsaved);
}

// The parts of the page that answer a form. From a change until its answer they are out of date, and cannot be used.
function answersOf(form) {
  return form.dataset.answers ? [...document.querySelectorAll(form.dataset.answers)] : [];
}

function withdrawAnswers(form) {
  for (const part of answersOf(form).filter((each) => each.hasChildNodes() || (each.id === "results" && hasSource(form)))) {
    const retry = Object.assign(document.createElement("button"), { type: "button", textContent: document.body.dataset.retry });
    retry.onclick = () => send(form);
    part.replaceChildren(Object.assign(document.createElement("p"), { textContent: document.body.dataset.notJudged }), retry);
    part.inert = false;
  }
}

function hasSource({ elements }) {
  return Boolean(elements.file.files.length || elements.pasted.value);
}

function lock() {
  for (const panel of document.querySelectorAll("[data-locked] .panel")) panel.classList.add("locked");
  for (const field of document.querySelectorAll("[data-locked] .panel :is(input, textarea)")) field.readOnly = true;
  for (const option of document.querySelectorAll("[data-locked] .panel option:not(:checked)")) option.disabled = true;
  for (const box of document.querySelectorAll("[data-locked] .panel [type=checkbox]")) box.onclick = () => false;
}

// The control itself, or the one that an answer has put in its place.
function twinOf(control) {
  const { id, name, value } = control;
  const byValue = control.matches("button, [type=checkbox], [type=radio]");
  const twins = [...document.getElementsByName(name ?? "")].filter((each) => !byValue || each.value === value);
  return control.isConnected ? control : (document.getElementById(id) ?? twins[0]);
}

function refocus(control) {
  const twin = twinOf(control);
  if (document.activeElement !== document.body || !twin) return;
  twin.focus({ preventScroll: true });
  if (twin !== control && control.selectionStart) twin.setSelectionRange(control.selectionStart, control.selectionEnd);
}

function show(answer, form) {
  if (answer.go) {
    unsaved = false;
    // The page stays busy until the next one is there.
    waiting++;
    return location.assign(answer.go);
  }
  const focused = document.activeElement;
  for (const [part, html] of Object.entries(answer.parts)) {
    const element = document.getElementById(part);
    if (!element) continue;
    const { scrollLeft, scrollTop } = element.querySelector(".scroll") ?? {};
    const unfolded = element.querySelector("details[id][open]")?.id;
    // These send nothing when they change, so the answer may not know what they hold by now.
    const quiet = [...element.querySelectorAll("input[data-quiet]")];
    element.innerHTML = html;
    for (const each of quiet) Object.assign(twinOf(each) ?? {}, { value: each.value, checked: each.checked });
    element.inert = false;
    if (unfolded) document.getElementById(unfolded)?.setAttribute("open", "");
    element.querySelector(".scroll")?.scrollTo(scrollLeft, scrollTop);
  }
  for (const [field, text] of Object.entries(answer.values)) form.elements[field].value = text;
  // The server has the file now.
  if (answer.values.run) form.elements.file.value = "";
  if (answer.address) history.replaceState(null, "", answer.address);
  if ("saved" in answer) unsaved = !answer.saved && !document.querySelector("[data-locked]");
  if (answer.parts.dialog) document.querySelector("dialog").showModal();
  else document.querySelector("dialog").close();
  refocus(focused);
  lock();
  if (answer.refresh) send(document.getElementById(answer.refresh));
}

async function keep(response) {
  const header = response.headers.get("Content-Disposition");
  const encoded = /filename\*=UTF-8''([^;]+)/.exec(header);
  const download = encoded ? decodeURIComponent(encoded[1]) : /filename="?([^";]+)/.exec(header)[1];
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement("a"), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

function showBusy() {
  document.body.setAttribute("aria-busy", waiting + timers.size > 0);
}

// Gives true once the browser is on its way to another page.
async function ask(address, { form, body, isLatest = () => true, failed = () => {} } = {}) {
  waiting++;
  showBusy();
  try {
    const response = await fetch(address, { method: body ? "POST" : "GET", body, headers: HEADERS });
    if (response.headers.get("Content-Disposition")) return await keep(response);
    const answer = await response.json();
    if (answer.go || isLatest()) show(answer, form);
    if (!response.ok && isLatest()) failed();
    return Boolean(answer.go);
  } catch {
    document.querySelector("dialog").close();
    complain(document.body.dataset.offline);
    if (isLatest()) failed();
  } finally {
    waiting--;
    showBusy();
  }
}

function nextTurn(form) {
  clearTimeout(timers.get(form));
  timers.delete(form);
  showBusy();
  turns.set(form, (turns.get(form) ?? 0) + 1);
  return turns.get(form);
}

// Why a form cannot be sent as it is. The browser would send a date that it cannot read as an empty one.
function faultOf(form, body) {
  const date = [...form.querySelectorAll("[type=date]")].find(({ validity }) => validity.badInput || validity.rangeUnderflow);
  if (date) return document.body.dataset.badDate.replace("FIELD", date.labels[0].firstChild.textContent);
  return [...body.values()].some((each) => each.size > document.body.dataset.largest) && document.body.dataset.tooLarge;
}

async function showProgress() {
  const bar = Object.assign(document.createElement("progress"), { ariaLabel: workingBox.textContent });
  workingBox.append(bar);
  while (bar.isConnected) {
    await new Promise((resolve) => setTimeout(resolve, PAUSE));
    const { done, total } = await fetch(workingBox.dataset.progress).then((answer) => answer.json(), () => ({}));
    if (total) Object.assign(bar, { max: total, value: done });
  }
}

async function send(form, { submitter, action, address } = {}) {
  const turn = nextTurn(form);
  const isLatest = () => turns.get(form) === turn;
  const body = new FormData(form, submitter);
  if (action) body.set("action", action);
  const fault = faultOf(form, body);
  if (fault) {
    withdrawAnswers(form);
    return complain(fault);
  }
  // `form.action` would be the buttons of that name.
  address ??= submitter?.getAttribute("formaction") ?? form.getAttribute("action");
  if (form.getAttribute("method") === "get") return ask(`${address}?${new URLSearchParams(body)}`, { form, isLatest });
  if (!submitter && !action) {
    // The address holds the filter of the verdicts.
    const query = form.dataset.answers ? location.search : "";
    return ask(address + query, { form, body, isLatest, failed: () => withdrawAnswers(form) });
  }
  // The answer may rebuild the form, and nothing may be done twice, so the form takes no input meanwhile.
  const focused = document.activeElement;
  if (!form.closest("dialog")) lastPressed = submitter;
  form.inert = true;
  workingBox.textContent = submitter?.dataset.working ?? "";
  if (workingBox.textContent) showProgress();
  if (await ask(address, { form, body, isLatest })) return;
  workingBox.textContent = "";
  // A button's own request has taken the place of the one for the last change.
  if (answersOf(form).some((part) => part.inert)) send(form);
  form.inert = false;
  refocus(focused);
}

function takeSource({ form, name, files }, inputType) {
  if (name === "file" && !files.length) return;
  const { run, earlier, typing } = form.elements;
  form.elements[name === "file" ? "pasted" : "file"].value = "";
  earlier.value ||= run.value;
  run.value = "";
  typing.value = name === "pasted" && !/^insertFrom/.test(inputType) ? "true" : "";
  history.replaceState(null, "", location.pathname);
  document.getElementById("reading").replaceChildren();
  const label = form.querySelector("[data-file-name]");
  label.textContent = files?.[0].name ?? label.dataset.none;
}

function insertText(field, text) {
  field.setRangeText(text, field.selectionStart, field.selectionEnd, "end");
  field.focus();
  field.dispatchEvent(new Event("input", { bubbles: true }));
}

// Puts a blank that the program fills in where a sentence has one that it does not.
function fillBlank(form, unfilled, blank) {
  const field = [...form.querySelectorAll("[data-sentence]")].find((each) => each.value.includes(unfilled));
  if (!field || !blank) return;
  const start = field.value.indexOf(unfilled);
  field.setSelectionRange(start, start + unfilled.length);
  insertText(field, blank);
}

document.addEventListener("input", ({ target, inputType }) => {
  const form = target.form;
  if (!form || target.matches("[data-quiet]")) return;
  alertBox.replaceChildren();
  if (form.matches("[data-guard]")) edited();
  if (form.dataset.clears) document.querySelector(form.dataset.clears).replaceChildren();
  if (target.closest("[data-source]")) takeSource(target, inputType);
  if (target.matches("[data-resets]")) document.querySelector(".sheet")?.remove();
  if (target.name === "sheet") document.querySelector(".tables")?.remove();
  if (target.matches("[data-fill]")) return fillBlank(form, target.dataset.fill, target.value);
  if (target.name === "form" && target.value === "report") form.querySelector(".of-report").open = true;
  if (target.matches("[data-action]")) return send(form, { ...target.dataset });
  if (!form.matches("[data-live]")) return;
  // An answer that is still on its way is now out of date.
  nextTurn(form);
  for (const part of answersOf(form)) part.inert = true;
  const atOnce = target.matches("select, [type=file], [type=radio], [type=checkbox]");
  timers.set(form, setTimeout(() => send(form), atOnce ? 0 : PAUSE));
  showBusy();
});

document.addEventListener("submit", (event) => {
  const { target: form, submitter } = event;
  if (form.elements.back) form.elements.back.value = location.pathname + location.search;
  if (!form.matches("[data-live], [data-send]")) return;
  event.preventDefault();
  // Its button may stand outside it.
  if (form.inert) return;
  if (unsaved && submitter?.matches("[data-saved-only]")) return complain(document.body.dataset.saveFirst);
  if (form.matches("[data-guard]") && /^(remove|up):/.test(submitter?.value)) edited();
  if (!submitter?.dataset.confirm || confirm(submitter.dataset.confirm)) send(form, { submitter });
});

document.addEventListener("paste", (event) => {
  const { target } = event;
  const cells = event.clipboardData.getData("text/plain");
  if (!target.dataset?.cell || target.readOnly || !/[\t\n]/.test(cells.replace(/\r?\n$/, ""))) return;
  event.preventDefault();
  edited();
  target.form.elements.cells.value = cells;
  send(target.form, { action: `paste:${target.dataset.cell}` });
});

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (key === "Escape") alertBox.replaceChildren();
  // Enter in a field must not press the first button of a long form.
  if (key === "Enter" && target.matches(":is([data-live], [data-guard]) input:not([type=file])")) event.preventDefault();
  const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[key];
  if (!step || !target.dataset.cell) return;
  const [row, column] = target.dataset.cell.split(":");
  document.querySelector(`[data-cell="${Number(row) + step}:${column}"]`)?.focus();
});

document.addEventListener("focusin", ({ target }) => {
  if (target.matches("[data-sentence]")) lastSentence = target.name;
});

const CLICKS = {
  load: (control) => ask((lastPressed = control).dataset.load),
  download: (control) => ask(control.href),
  insert(control) {
    const field = control.form.elements[lastSentence] ?? control.form.querySelector("[data-sentence]");
    insertText(field, control.dataset.insert);
  },
  async copy(control) {
    await navigator.clipboard.writeText(control.dataset.copy);
    const label = control.textContent;
    control.textContent = control.dataset.copied;
    if (label !== control.dataset.copied) setTimeout(() => (control.textContent = label), 2000);
  },
  suggest: ({ form, dataset }) => fillBlank(form, dataset.suggest, dataset.blank),
  reveal(control) {
    const list = control.form.elements[control.dataset.reveal];
    for (const each of list.querySelectorAll("[hidden]")) each.hidden = false;
    control.hidden = true;
    list.focus();
  },
  tick(control) {
    for (const box of control.closest("fieldset").querySelectorAll("[type=checkbox]")) box.checked = control.dataset.tick === "all";
    send(control.form);
  },
  add({ form }) {
    const list = form.querySelector("[data-rows]");
    list.insertAdjacentHTML("beforeend", form.querySelector("template").innerHTML.replaceAll("ROW", list.dataset.rows++));
    list.lastElementChild.querySelector("input:not([type=hidden])").focus();
  },
  remove(control) {
    edited();
    control.closest("li").remove();
  },
};

document.addEventListener("click", (event) => {
  // The second click of a double one must not clear what the first brought up, or press the button that took its place.
  if (event.detail > 1 && event.target.closest("button:not([form=filter])")) return event.preventDefault();
  if (!alertBox.contains(event.target) && event.detail < 2) alertBox.replaceChildren();
  if (unsaved && event.target.closest("a[data-saved-only]")) {
    event.preventDefault();
    return complain(document.body.dataset.saveFirst);
  }
  for (const [name, act] of Object.entries(CLICKS)) {
    const control = event.target.closest(`[data-${name}]`);
    if (!control) continue;
    event.preventDefault();
    return act(control);
  }
});

for (const name of ["dragover", "drop"]) {
  document.addEventListener(name, (event) => {
    const input = event.target.closest?.("label")?.querySelector("[type=file]") ?? document.querySelector("[type=file]");
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    if (name !== "drop") return;
    if (!input || input.closest("[inert]")) return complain(document.body.dataset.noFile);
    if (event.dataTransfer.files.length > 1) return complain(document.body.dataset.oneFile);
    input.files = event.dataTransfer.files;
    input.dispatchEvent(new Event("input", { bubbles: true }));
  });
}

document.querySelector("dialog").addEventListener("close", () => lastPressed && twinOf(lastPressed)?.focus());
addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
// A page that Back brings out of the browser's memory may be out of date, and its form still frozen.
addEventListener("pageshow", (event) => event.persisted && location.reload());
lock();
