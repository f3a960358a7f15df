// The WebAssembly module, and what passes to and from it. src/playground is the other side.

export const MODES = ["prolog", "calc", "swi", "iso"] as const;
export type Mode = (typeof MODES)[number];

/** A clause, name or setting that the engine has written out. The page only keeps it. */
export type Definition = Record<string, unknown>;

export interface Work {
  kind: "work";
  /** Null if it is too large to keep. */
  work: Definition[] | null;
  /** The same as text for the Program box. */
  shared: string;
  losses: string[];
  reading: boolean;
}

export type Request =
  | { kind: "reset"; mode: Mode }
  | { kind: "load"; mode: Mode; program: string; work: Definition[]; edited: boolean }
  | { kind: "check"; mode: Mode; program: string }
  | { kind: "enter" | "preview" | "complete" | "script"; text: string }
  | { kind: "more" };

export interface Plot {
  kind: "plot";
  curves: { name: string; strokes: [number, number][][] }[];
  across: string[];
  up: string[];
  zero: [number, number];
}

export type Event =
  | { kind: "output" | "answer" | "error" | "warning" | "preview"; text: string }
  | { kind: "completions"; names: string[] }
  | { kind: "open" }
  | { kind: "fault"; line: number | null; text: string }
  | Work
  | { kind: "reply"; reply: unknown }
  | Plot;

interface Exports {
  memory: WebAssembly.Memory;
  request_buffer(length: number): number;
  handle_request(): void;
}

/** Gives a function that handles one request, calling `receive` for each event on the way. */
export async function startEngine(
  bytes: BufferSource,
  receive: (event: Event) => void,
): Promise<(request: Request) => void> {
  const view = (start: number, length: number): Uint8Array =>
    new Uint8Array(engine.memory.buffer, start >>> 0, length);
  const host = {
    send: (start: number, length: number): void =>
      receive(JSON.parse(new TextDecoder().decode(view(start, length)))),
    seconds: (): number => (performance.timeOrigin + performance.now()) / 1000,
  };
  const engine = (await WebAssembly.instantiate(bytes, { host })).instance.exports as unknown as Exports;
  return (request) => {
    const json = new TextEncoder().encode(JSON.stringify(request));
    view(engine.request_buffer(json.length), json.length).set(json);
    engine.handle_request();
  };
}
