// Which sheet this tab works on. It never writes over what it has not read: a link, and a sheet that
// another tab has changed, become copies instead.

import { blankSheet, newName, OWN, readSheet, type Sheet, stamp, writeSheet } from "./kept.js";

export class Desk {
  sheet: Sheet = blankSheet(null, "");
  /** Undefined for a link that has not been changed yet. */
  name: string | undefined = OWN;
  /** Why this tab has moved to a copy, or cannot keep its work. */
  notice = "";
  private seen = "";
  private hasChanged = false;

  /** Opens what the address names, and gives the query of a link. */
  open(): string | null {
    const address = new URLSearchParams(location.hash.slice(1));
    // An address that this tab has only put up for sharing still stands for its sheet.
    const sharedFrom: string | undefined = history.state?.sharedFrom;
    const isLink = address.has("query") && sharedFrom === undefined;
    const name = sharedFrom ?? address.get("copy") ?? OWN;
    this.name = isLink ? undefined : stamp(name) ? name : OWN;
    this.sheet =
      this.name === undefined
        ? blankSheet(address.get("mode"), address.get("program") ?? "")
        : readSheet(this.name);
    this.seen = stamp(this.name ?? OWN);
    this.hasChanged = false;
    this.notice = "";
    return isLink ? address.get("query") : null;
  }

  /** Tells whether anything was new. */
  change(changes: Partial<Sheet>): boolean {
    const sheet = { ...this.sheet, ...changes };
    if (JSON.stringify(sheet) === JSON.stringify(this.sheet)) return false;
    this.sheet = sheet;
    this.hasChanged = true;
    this.save();
    return true;
  }

  /** Another tab has written to the storage. */
  keepIfOverwritten(): void {
    if (this.hasChanged && this.isOverwritten()) this.save();
  }

  /** Puts a link to the work into the address. */
  share(query: string): void {
    const { mode, program, shared } = this.sheet;
    const whole = [program.trimEnd(), shared].filter(Boolean).join("\n\n");
    const link = new URLSearchParams({ mode, program: shared ? whole : program, query });
    history.replaceState({ sharedFrom: this.name }, "", `#${link}`);
  }

  /** Takes a link out of the address, once it no longer says what the page holds. */
  showAddress(): void {
    if (this.name === undefined) return;
    history.replaceState(
      null,
      "",
      this.name === OWN ? location.pathname + location.search : `#copy=${this.name}`,
    );
  }

  private isOverwritten(): boolean {
    return this.name !== undefined && stamp(this.name) !== this.seen;
  }

  private save(): void {
    if (this.isOverwritten()) {
      this.notice = "Another tab has changed this work, so this tab goes on in a copy.";
      this.name = undefined;
    }
    this.name ??= newName();
    if (!writeSheet(this.name, this.sheet)) {
      this.notice =
        "This browser has no room for your work, so a reload would lose it. Copy a link to keep it.";
    }
    this.seen = stamp(this.name);
    this.showAddress();
  }
}
