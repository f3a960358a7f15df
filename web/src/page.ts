// The page. A user's text only ever enters it through `textContent` and `value`.

import { Desk } from "./desk.js";
import type { Event, Mode, Work } from "./engine.js";
import { History, type Sheet } from "./kept.js";
import { drawPlot } from "./plot.js";
import { Session } from "./session.js";
import { showSheets } from "./sheets.js";

const MOST_SHOWN = 200;

const part = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const transcript = part("transcript");
const hint = part("hint");
const query = part<HTMLTextAreaElement>("query");
const program = part<HTMLTextAreaElement>("program");
const run = part("run");
const stop = part("stop");
const more = part("more");
const fault = part("fault");
const shared = part("shared");
const modes = part<HTMLFormElement>("modes").elements.namedItem("mode") as RadioNodeList;

const session = new Session();
const history = new History();
const desk = new Desk();
/** The names that would complete the word before the cursor. */
let completions: string[] = [];
/** The text of the program with which the running query began. */
let loadedProgram = "";
let pendingCheck: number | undefined;
/** Whether `[user]` is reading clauses. */
let isReading = false;

const mode = (): Mode => modes.value as Mode;
const word = (): string => /[a-z]\w*$/.exec(query.value.slice(0, query.selectionStart))?.[0] ?? "";

function line(className: string, textContent: string): HTMLElement {
  return Object.assign(document.createElement("pre"), { className, textContent });
}

function change(changes: Partial<Sheet>): void {
  if (!desk.change(changes)) return;
  shared.textContent = "";
  showSheets(desk, part("sheets"), part("whose"));
}

function showReading(reading: boolean): void {
  isReading = reading;
  part("sign").textContent = reading ? "|:" : "?-";
  query.placeholder = reading ? "Reading clauses; end_of_file. ends it" : "2 ^ 100, or help";
}

function keep({ work, shared, losses, reading }: Work): void {
  change(work ? { work, shared, losses, loaded: loadedProgram } : { losses });
  showReading(reading);
}

function showFault(event: Event): void {
  if (event.kind === "fault")
    fault.textContent = `${event.line ? `Line ${event.line}` : "Error"}: ${event.text}`;
}

/** Looks for an error in the program once the typing pauses. It runs none of the program. */
function checkProgram(): void {
  clearTimeout(pendingCheck);
  pendingCheck = setTimeout(async () => {
    const events: Event[] = [];
    const text = program.value;
    const isDone = await session.ask({ kind: "check", mode: mode(), program: text }, (it) => events.push(it));
    if (!isDone || text !== program.value || session.has(desk.sheet)) return;
    fault.textContent = "";
    events.forEach(showFault);
  }, 400);
}

function show(event: Event): void {
  const entry = transcript.lastElementChild;
  const last = entry?.lastElementChild;
  if (event.kind === "open") more.hidden = false;
  else if (event.kind === "work") keep(event);
  else if (event.kind === "fault") showFault(event);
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
  shared.textContent = "";
  desk.showAddress();
  const asked = line(isReading ? "asked clause" : "asked", text);
  transcript.appendChild(document.createElement("article")).append(asked);
  if (transcript.childElementCount > MOST_SHOWN) transcript.firstElementChild?.remove();
  await whileBusy(async () => {
    if (session.has(desk.sheet) || (await load())) await session.ask({ kind: "enter", text }, show);
  });
}

/** Rebuilds the session after a stop, a reload, a new mode or an edit. */
function load(): Promise<boolean> {
  const { losses, program } = desk.sheet;
  if (losses.length > 0) show({ kind: "warning", text: `These could not be kept: ${losses.join("; ")}.` });
  loadedProgram = program;
  fault.textContent = "";
  return session.load(desk.sheet, show);
}

function askForMore(): void {
  [...(transcript.lastElementChild?.querySelectorAll(".answer") ?? [])].at(-1)?.append(" ;");
  whileBusy(() => session.ask({ kind: "more" }, show));
}

function interrupt(): void {
  session.stop();
  showReading(false);
  show({ kind: "warning", text: "Stopped. Your work is as it was before this query." });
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
  desk.share(asked);
  const isCopied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  shared.textContent = isCopied ? "Copied." : "The link is in the address bar.";
}

/** Shows the sheet or the link that the address names, and runs none of it. */
function openSheet(): void {
  session.stop();
  const asked = desk.open();
  modes.value = desk.sheet.mode;
  program.value = desk.sheet.program;
  more.hidden = true;
  shared.textContent = "";
  fault.textContent = "";
  transcript.replaceChildren();
  setQuery(asked ?? "");
  if (asked !== null) hint.textContent = "From a link. Nothing has run yet: read it, then press Enter.";
  showReading(false);
  showSheets(desk, part("sheets"), part("whose"));
  session.useMode(mode());
  checkProgram();
}

for (const example of document.querySelectorAll<HTMLButtonElement>("[data-query]")) {
  example.onclick = (): void => {
    modes.value = example.dataset.mode ?? "prolog";
    change({ mode: mode() });
    setQuery(example.dataset.query ?? "");
    enter();
  };
}
query.oninput = (): void => {
  shared.textContent = "";
  assist();
};
query.onkeydown = (event): boolean => !press(event);
document.onkeydown = ({ key }): void => (key === "Escape" && !stop.hidden ? interrupt() : undefined);
program.oninput = (): void => {
  change({ program: program.value });
  checkProgram();
};
run.onclick = enter;
stop.onclick = interrupt;
more.onclick = askForMore;
part("modes").onchange = (): void => {
  change({ mode: mode() });
  more.hidden = true;
  showReading(false);
  checkProgram();
  assist();
};
part("share").onclick = share;
window.onhashchange = openSheet;
window.onstorage = (): void => {
  desk.keepIfOverwritten();
  showSheets(desk, part("sheets"), part("whose"));
};

openSheet();
