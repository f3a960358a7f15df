// The page. A user's text only ever enters it through `textContent` and `value`.

import { type Event, MODES, type Mode } from "./engine.js";
import { History, load, save } from "./kept.js";
import { drawPlot } from "./plot.js";
import { Session } from "./session.js";

const MOST_SHOWN = 200;

const part = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const transcript = part("transcript");
const hint = part("hint");
const query = part<HTMLTextAreaElement>("query");
const program = part<HTMLTextAreaElement>("program");
const run = part("run");
const stop = part("stop");
const more = part("more");
const modes = part<HTMLFormElement>("modes").elements.namedItem("mode") as RadioNodeList;

const session = new Session();
const history = new History();
/** The names that would complete the word before the cursor. */
let completions: string[] = [];

const mode = (): Mode => modes.value as Mode;
const word = (): string => /[a-z]\w*$/.exec(query.value.slice(0, query.selectionStart))?.[0] ?? "";

function line(className: string, textContent: string): HTMLElement {
  return Object.assign(document.createElement("pre"), { className, textContent });
}

function show(event: Event): void {
  const entry = transcript.lastElementChild;
  const last = entry?.lastElementChild;
  if (event.kind === "open") more.hidden = false;
  else if (event.kind === "plot") entry?.append(drawPlot(event));
  else if (event.kind === "output" && last?.className === "output") last.append(event.text);
  else if ("text" in event) entry?.append(line(event.kind, event.text));
}

async function whileBusy(work: () => Promise<unknown>): Promise<void> {
  [run.hidden, stop.hidden, more.hidden] = [true, false, true];
  transcript.ariaBusy = "true";
  await work();
  [run.hidden, stop.hidden] = [false, true];
  transcript.ariaBusy = "false";
  query.focus({ preventScroll: true });
  part("prompt").scrollIntoView({ block: "nearest" });
}

function setQuery(text: string): void {
  query.value = text;
  query.rows = Math.min(text.split("\n").length, 8);
  hint.textContent = "";
  completions = [];
}

async function enter(): Promise<void> {
  const text = query.value.trim();
  if (run.hidden || !text) return;
  history.add(text);
  setQuery("");
  transcript.appendChild(document.createElement("article")).append(line("asked", text));
  if (transcript.childElementCount > MOST_SHOWN) transcript.firstElementChild?.remove();
  await whileBusy(() => session.enter(mode(), program.value, text, show));
}

function askForMore(): void {
  [...(transcript.lastElementChild?.querySelectorAll(".answer") ?? [])].at(-1)?.append(" ;");
  whileBusy(() => session.ask({ kind: "more" }, show));
}

function interrupt(): void {
  session.stop();
  show({ kind: "warning", text: "Stopped. Your program and the clauses that you typed are still here." });
}

async function assist(): Promise<void> {
  const [text, prefix] = [query.value, word()];
  setQuery(text);
  if (run.hidden) return;
  const receive = (event: Event): void => {
    if (query.value !== text) return;
    if (event.kind === "preview")
      hint.textContent = `= ${event.text.slice(0, 200)}${event.text.length > 200 ? "…" : ""}`;
    if (event.kind === "completions") completions = event.names.filter((name) => name !== prefix);
    if (completions.length > 0) hint.textContent ||= `Tab: ${completions.slice(0, 8).join("  ")}`;
  };
  await session.useMode(mode());
  session.ask({ kind: "preview", text }, receive);
  if (prefix.length > 1) session.ask({ kind: "complete", text: prefix }, receive);
}

/** Tells whether it added anything; if not, Tab moves on as usual. */
function complete(): boolean {
  let shared = completions[0] ?? "";
  while (!completions.every((name) => name.startsWith(shared))) shared = shared.slice(0, -1);
  const added = word() && shared.startsWith(word()) ? shared.slice(word().length) : "";
  query.setRangeText(added, query.selectionStart, query.selectionStart, "end");
  if (added) assist();
  return added !== "";
}

/** Tells whether the key was used. */
function press({ key, shiftKey, isComposing }: KeyboardEvent): boolean {
  const [before, after] = [query.value.slice(0, query.selectionStart), query.value.slice(query.selectionEnd)];
  if (shiftKey || isComposing) return false;
  if (key === "Tab") return complete();
  if (key === "Enter") enter();
  else if (key === ";" && !query.value && !more.hidden) askForMore();
  else if (key === "ArrowUp" && !before.includes("\n")) setQuery(history.move(-1, query.value));
  else if (key === "ArrowDown" && !after.includes("\n")) setQuery(history.move(1, query.value));
  else return false;
  return true;
}

async function share(): Promise<void> {
  const asked = query.value || (transcript.lastElementChild?.firstElementChild?.textContent ?? "");
  window.history.replaceState(
    null,
    "",
    `#${new URLSearchParams({ mode: mode(), program: program.value, query: asked })}`,
  );
  const isCopied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  part("shared").textContent = isCopied ? "Copied." : "The link is in the address bar.";
}

/** Shows what a link holds, and runs none of it. The stored program stays until this one is edited. */
function followLink(): void {
  const link = new URLSearchParams(location.hash.slice(1));
  if (!link.has("query")) return;
  modes.value = MODES.find((known) => known === link.get("mode")) ?? "prolog";
  program.value = link.get("program") ?? "";
  setQuery(link.get("query") ?? "");
  hint.textContent = "From a link. Nothing has run yet: read it, then press Enter.";
}

for (const example of document.querySelectorAll<HTMLButtonElement>("[data-query]")) {
  example.onclick = (): void => {
    modes.value = example.dataset.mode ?? "prolog";
    setQuery(example.dataset.query ?? "");
    enter();
  };
}
query.oninput = assist;
query.onkeydown = (event): boolean => !press(event);
document.onkeydown = ({ key }): void => (key === "Escape" && !stop.hidden ? interrupt() : undefined);
program.oninput = (): void => {
  save("program", program.value);
  // The address no longer says what the page holds, and a reload would put the link's program back.
  if (location.hash) window.history.replaceState(null, "", location.pathname + location.search);
};
run.onclick = enter;
stop.onclick = interrupt;
more.onclick = askForMore;
part("modes").onchange = (): void => {
  more.hidden = true;
  assist();
};
part("share").onclick = share;
window.onhashchange = followLink;

program.value = load("program");
followLink();
session.useMode(mode());
