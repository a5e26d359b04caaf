// Makes the question box a combobox. The page works without it.

const PAUSE_MS = 120;
const box = document.getElementById("q");
const list = document.getElementById("completions");
const status = document.getElementById("completions-status");
let active = -1;
let timer;
let pending;

function activate(index) {
  active = index;
  [...list.children].forEach((option, n) => option.setAttribute("aria-selected", n === index));
  if (index < 0) box.removeAttribute("aria-activedescendant");
  else box.setAttribute("aria-activedescendant", list.children[index].id);
}

function show(texts) {
  list.replaceChildren(...texts.map((text, n) => {
    const option = document.createElement("li");
    option.id = `completion-${n}`;
    option.setAttribute("role", "option");
    option.textContent = text;
    return option;
  }));
  list.hidden = !texts.length;
  box.setAttribute("aria-expanded", !list.hidden);
  status.textContent = list.hidden ? "" : `Completions: ${texts.length}. Use the arrow keys.`;
  activate(-1);
}

function cancel() {
  clearTimeout(timer);
  pending?.abort();
}

function close() {
  cancel();
  show([]);
}

async function fetchCompletions() {
  const { signal } = (pending = new AbortController());
  try {
    const reply = await fetch(`${box.dataset.complete}?${new URLSearchParams({ q: box.value })}`, { signal });
    show(reply.ok ? await reply.json() : []);
  } catch {
    if (!signal.aborted) show([]);
  }
}

function take(option) {
  const text = option.textContent;
  const quoteIsOpen = (text.match(/["“”]/g) ?? []).length % 2;
  box.value = quoteIsOpen ? text + (text.includes("“") ? "”" : '"') : text;
  close();
}

box.setAttribute("role", "combobox");
box.setAttribute("aria-autocomplete", "list");
box.setAttribute("aria-controls", list.id);
show([]);

box.addEventListener("blur", close);
box.addEventListener("input", () => {
  cancel();
  activate(-1);
  timer = setTimeout(fetchCompletions, PAUSE_MS);
});
box.addEventListener("keydown", (event) => {
  const count = list.children.length;
  if (event.key === "Escape") return close();
  if (!count || event.isComposing) return;
  if (event.key === "ArrowDown") activate((active + 1) % count);
  else if (event.key === "ArrowUp") activate((active < 1 ? count : active) - 1);
  else if (event.key === "Enter" && active >= 0) take(list.children[active]);
  else return;
  event.preventDefault();
});
list.addEventListener("mousedown", (event) => event.preventDefault()); // the box keeps the focus
list.addEventListener("click", (event) => event.target !== list && take(event.target));
