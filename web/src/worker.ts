// Runs the engine off the page's thread, so that Stop can end it.

import { type Event, type Request, startEngine } from "./engine.js";

/** What follows the events of a request. After a trap, the engine is of no more use. */
export type Ending = { kind: "done" } | { kind: "trap"; text: string };

/** Of one request. A loop that prints would otherwise bury the page in messages. */
const MOST_CHARACTERS = 200_000;
const EVENT_COST = 50;

let room = 0;

function pass(event: Event): void {
  if (["open", "work", "fault", "error"].includes(event.kind)) {
    postMessage(event);
  } else if (room > 0) {
    postMessage("text" in event ? { ...event, text: event.text.slice(0, room) } : event);
    room -= EVENT_COST + JSON.stringify(event).length / (event.kind === "plot" ? 10 : 1);
    if (room <= 0) postMessage({ kind: "warning", text: "The rest of the output is not shown." });
  }
}

const engine = fetch("quorem.wasm").then(async (file) => startEngine(await file.arrayBuffer(), pass));

self.onmessage = async ({ data }: MessageEvent<Request>): Promise<void> => {
  let ending: Ending = { kind: "done" };
  try {
    const handle = await engine;
    room = MOST_CHARACTERS;
    handle(data);
  } catch (trap) {
    ending = { kind: "trap", text: String(trap) };
  }
  postMessage(ending);
};
