// The list that leads from a link or a copy back to the reader's own work, and to the other copies.

import type { Desk } from "./desk.js";
import { copies, OWN, readSheet, removeSheet } from "./kept.js";

function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]>,
): HTMLElementTagNameMap[K] {
  return Object.assign(document.createElement(tag), properties);
}

function title(name: string): string {
  if (name === OWN) return "Your own work";
  const { program, shared } = readSheet(name);
  const start = `${program}\n${shared}`.trim().split("\n")[0]?.slice(0, 30);
  const time = new Date(Number.parseInt(name, 10));
  return `${time.toLocaleString([], { dateStyle: "short", timeStyle: "short" })} ${start}`;
}

export function showSheets(desk: Desk, list: HTMLElement, status: HTMLElement): void {
  const item = (name: string): HTMLElement => {
    const row = element("li", {});
    if (name === desk.name) {
      row.append(element("strong", { textContent: title(name) }));
      return row;
    }
    row.append(element("a", { href: name === OWN ? "#" : `#copy=${name}`, textContent: title(name) }));
    const remove = (): void => {
      if (!confirm(`Remove this copy for good?\n${title(name)}`)) return;
      removeSheet(name);
      showSheets(desk, list, status);
    };
    if (name !== OWN)
      row.append(" ", element("button", { type: "button", textContent: "Remove", onclick: remove }));
    return row;
  };
  list.hidden = desk.name === OWN && copies().length === 0;
  list.replaceChildren(...[OWN, ...copies()].map(item));
  const elsewhere = desk.name === undefined ? "This is from a link." : "This is a copy.";
  status.textContent =
    desk.notice || (desk.name === OWN ? "" : `${elsewhere} Your own work is as you left it.`);
}
