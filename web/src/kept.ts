// What outlasts the page, in the browser's own storage: the history, and sheets of work.
//
// The reader's own sheet has its program under "program" and the rest under "session". Any other
// sheet is a copy, and is whole under "copy." and its name.

import { type Definition, MODES, type Mode } from "./engine.js";

const PREFIX = "quorem.";
const MOST_ENTRIES = 500;

export interface Sheet {
  mode: Mode;
  program: string;
  /** The text of the program with which the work was done. */
  loaded: string;
  work: Definition[];
  /** The work as text for the Program box. */
  shared: string;
  /** What the work lacks, in words. */
  losses: string[];
}

export const OWN = "";

// Storage may be switched off or full.
function load(key: string): string {
  try {
    return localStorage.getItem(PREFIX + key) ?? "";
  } catch {
    return "";
  }
}

function save(key: string, text: string): boolean {
  try {
    localStorage.setItem(PREFIX + key, text);
    return true;
  } catch {
    return false;
  }
}

export function blankSheet(mode: string | null, program: string): Sheet {
  const known = MODES.find((own) => own === mode) ?? "prolog";
  return { mode: known, program, loaded: program, work: [], shared: "", losses: [] };
}

/** All that is stored of a sheet, as one text that changes whenever the sheet does. */
export function stamp(name: string): string {
  return name === OWN ? `${load("program")}\0${load("session")}` : load(`copy.${name}`);
}

export function readSheet(name: string): Sheet {
  const blank = blankSheet(null, name === OWN ? load("program") : "");
  try {
    return { ...blank, ...JSON.parse(load(name === OWN ? "session" : `copy.${name}`)) };
  } catch {
    return blank;
  }
}

/** Tells whether there was room for it. */
export function writeSheet(name: string, sheet: Sheet): boolean {
  if (name !== OWN) return save(`copy.${name}`, JSON.stringify(sheet));
  const { program, ...session } = sheet;
  return save("program", program) && save("session", JSON.stringify(session));
}

export function removeSheet(name: string): void {
  localStorage.removeItem(`${PREFIX}copy.${name}`);
}

/** The name of a new copy. It starts with the time, so that copies sort by their age. */
export function newName(): string {
  return `${Date.now()}-${Math.random().toString(36).slice(2, 6)}`;
}

export function copies(): string[] {
  const start = `${PREFIX}copy.`;
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(start));
    return keys.map((key) => key.slice(start.length)).sort();
  } catch {
    return [];
  }
}

const storedEntries = (): string[] => load("history").split("\0").filter(Boolean);

export class History {
  private entries = storedEntries();
  private position = this.entries.length;
  private draft = "";

  add(entry: string): void {
    const withEntry = (entries: string[]): string[] =>
      entries.at(-1) === entry ? entries : [...entries, entry].slice(-MOST_ENTRIES);
    this.entries = withEntry(this.entries);
    this.position = this.entries.length;
    // Another tab may have added entries of its own.
    save("history", withEntry(storedEntries()).join("\0"));
  }

  /** The entry one step away; past the newest comes what was being typed. */
  move(step: -1 | 1, typed: string): string {
    if (this.position === this.entries.length) this.draft = typed;
    this.position = Math.min(Math.max(this.position + step, 0), this.entries.length);
    return this.entries[this.position] ?? this.draft;
  }
}
