// What outlasts the page: the program and the history, in the browser's own storage.

const MOST_ENTRIES = 500;

// Storage may be switched off or full, which costs only the keeping.
export function load(key: string): string {
  try {
    return localStorage.getItem(`quorem.${key}`) ?? "";
  } catch {
    return "";
  }
}

export function save(key: string, text: string): void {
  try {
    localStorage.setItem(`quorem.${key}`, text);
  } catch {}
}

export class History {
  private entries: string[] = load("history").split("\0").filter(Boolean);
  private position = this.entries.length;
  private draft = "";

  add(entry: string): void {
    if (this.entries.at(-1) !== entry) this.entries = [...this.entries, entry].slice(-MOST_ENTRIES);
    this.position = this.entries.length;
    save("history", this.entries.join("\0"));
  }

  /** The entry one step away; past the newest comes what was being typed. */
  move(step: -1 | 1, typed: string): string {
    if (this.position === this.entries.length) this.draft = typed;
    this.position = Math.min(Math.max(this.position + step, 0), this.entries.length);
    return this.entries[this.position] ?? this.draft;
  }
}
