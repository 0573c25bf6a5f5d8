// The server renders everything. This script sends forms without leaving the page, and puts the answers in place.
"use strict";

const PAUSE = 300;
const alertBox = document.getElementById("alert");
const turns = new WeakMap();
const timers = new WeakMap();
let unsaved = false;
let waiting = 0;

function complain(text) {
  const list = Object.assign(document.createElement("ul"), { className: "problems" });
  list.append(Object.assign(document.createElement("li"), { className: "error", textContent: text }));
  alertBox.replaceChildren(list);
}

function lock() {
  for (const panel of document.querySelectorAll("[data-locked] .panel")) panel.classList.add("locked");
  for (const field of document.querySelectorAll("[data-locked] .panel :is(input, textarea)")) field.readOnly = true;
  for (const option of document.querySelectorAll("[data-locked] .panel option:not(:checked)")) option.disabled = true;
  for (const box of document.querySelectorAll("[data-locked] .panel [type=checkbox]")) box.onclick = () => false;
}

function show(answer) {
  if (answer.go) {
    unsaved = false;
    return location.assign(answer.go);
  }
  const { id, name, value, tagName } = document.activeElement;
  for (const [part, html] of Object.entries(answer.parts)) document.getElementById(part).innerHTML = html;
  for (const [field, text] of Object.entries(answer.values)) document.getElementsByName(field)[0].value = text;
  if ("saved" in answer) unsaved = !answer.saved && !document.querySelector("[data-locked]");
  if (answer.parts.dialog) document.querySelector("dialog").showModal();
  if (document.activeElement === document.body) {
    const twins = name ? [...document.getElementsByName(name)] : [];
    (document.getElementById(id) || twins.find((each) => tagName !== "BUTTON" || each.value === value))?.focus();
  }
  lock();
}

async function keep(response) {
  const header = response.headers.get("Content-Disposition");
  const encoded = /filename\*=UTF-8''([^;]+)/.exec(header);
  const download = encoded ? decodeURIComponent(encoded[1]) : /filename="?([^";]+)/.exec(header)[1];
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement("a"), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

async function ask(address, options = {}, isLatest = () => true) {
  document.body.setAttribute("aria-busy", ++waiting > 0);
  try {
    const response = await fetch(address, { ...options, headers: { "X-Fragment": "1" } });
    if (response.headers.get("Content-Disposition")) return await keep(response);
    const answer = await response.json();
    if (isLatest()) show(answer);
  } catch {
    complain(document.body.dataset.offline);
  } finally {
    document.body.setAttribute("aria-busy", --waiting > 0);
  }
}

async function send(form, submitter) {
  clearTimeout(timers.get(form));
  const body = new FormData(form, submitter);
  if (body.get("file")?.size > document.body.dataset.largest) {
    // Verdicts on an earlier file must not stand under this one's name.
    document.getElementById("results").replaceChildren();
    return complain(document.body.dataset.tooLarge);
  }
  // `form.action` would be the buttons of that name.
  const address = form.getAttribute("action");
  const turn = (turns.get(form) ?? 0) + 1;
  turns.set(form, turn);
  const isLatest = () => turns.get(form) === turn;
  if (form.getAttribute("method") === "get") return ask(`${address}?${new URLSearchParams(body)}`, {}, isLatest);
  // A button's answer may rebuild the form, so nothing can be typed into it meanwhile.
  const frozen = submitter && form.id === "policy";
  const focused = document.activeElement;
  if (frozen) form.inert = true;
  await ask(address, { method: "POST", body }, isLatest);
  if (!frozen) return;
  form.inert = false;
  (focused.isConnected ? focused : form.querySelector(`button[value="${CSS.escape(submitter.value)}"]`))?.focus();
}

function showFileName(form) {
  const label = form.querySelector("[data-file-name]");
  if (label) label.textContent = form.elements.file.files[0]?.name ?? label.dataset.none;
}

document.addEventListener("input", ({ target }) => {
  const form = target.form;
  if (!form) return;
  if (form.matches("[data-guard]")) unsaved = true;
  if (target.name === "file" && form.elements.pasted) form.elements.pasted.value = "";
  if (target.name === "pasted") form.elements.file.value = "";
  if (target.name === "policy") target.closest("li").querySelector("[name=settings]").placeholder = target.selectedOptions[0].dataset.defaults ?? "";
  if (target.closest("[data-source]")) document.getElementById("reading").replaceChildren();
  if (target.closest("[data-corrects], [data-resets]")) form.elements.corrected.value = target.closest("[data-corrects]") ? "true" : "";
  showFileName(form);
  if (!form.matches("[data-live]")) return;
  // An answer that is still on its way is now out of date.
  turns.set(form, (turns.get(form) ?? 0) + 1);
  clearTimeout(timers.get(form));
  timers.set(form, setTimeout(() => send(form), target.matches("select, [type=file], [type=radio]") ? 0 : PAUSE));
});

document.addEventListener("submit", (event) => {
  if (!event.target.matches("[data-live], [data-send]")) return;
  event.preventDefault();
  send(event.target, event.submitter);
});

document.addEventListener("keydown", (event) => {
  // Enter in a field of a live form must not press its first button.
  if (event.key === "Enter" && event.target.matches("[data-live] input:not([type=file])")) event.preventDefault();
  if (event.key === "Escape") alertBox.replaceChildren();
});

document.addEventListener("click", (event) => {
  const control = event.target.closest("[data-load], [data-download], [data-add], [data-remove], [data-up]");
  if (!control) return;
  event.preventDefault();
  const row = control.closest("li");
  if (control.matches("[data-load], [data-download]")) return ask(control.dataset.load ?? control.href);
  unsaved = true;
  if (control.matches("[data-remove]")) return row.remove();
  if (control.matches("[data-up]")) {
    row.previousElementSibling?.before(row);
    return control.focus();
  }
  const rules = control.form.querySelector(".rules");
  rules.append(control.form.querySelector("template").content.cloneNode(true));
  rules.lastElementChild.querySelector("input").focus();
});

for (const name of ["dragover", "drop"]) {
  document.addEventListener(name, (event) => {
    const input = document.querySelector("[type=file]");
    if (!input || !event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    if (name !== "drop") return;
    input.files = event.dataTransfer.files;
    input.dispatchEvent(new Event("input", { bubbles: true }));
  });
}

addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
lock();
