// A worker, and all that it takes to bring a new one to the same state.

import type { Event, Mode, Request } from "./engine.js";
import type { Sheet } from "./kept.js";
import type { Ending } from "./worker.js";

type Receiver = (event: Event) => void;

export class Session {
  private worker: Worker | undefined;
  private waiting: { receive: Receiver; settle: (isDone: boolean) => void }[] = [];
  /** What the worker has been given. Until it has a program, it has run nothing of the user's. */
  private loaded: { mode: Mode; program?: string } | undefined;

  /** Resolves to false if the worker ended first. */
  ask(request: Request, receive: Receiver): Promise<boolean> {
    this.worker ??= this.start();
    this.worker.postMessage(request);
    return new Promise((settle) => this.waiting.push({ receive, settle }));
  }

  /** Changes the mode, which runs nothing of the user's. */
  async useMode(mode: Mode): Promise<void> {
    if (this.loaded?.mode !== mode) {
      this.loaded = { mode };
      await this.ask({ kind: "reset", mode }, () => {});
    }
  }

  /** Whether the worker has this sheet's mode and program, and so also its work. */
  has({ mode, program }: Sheet): boolean {
    return this.loaded?.mode === mode && this.loaded.program === program;
  }

  /** Rebuilds a sheet's session. Resolves to false if the worker ended first. */
  load({ mode, program, loaded, work }: Sheet, receive: Receiver): Promise<boolean> {
    this.loaded = { mode, program };
    return this.ask({ kind: "load", mode, program, work, edited: loaded !== program }, receive);
  }

  stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.loaded = undefined;
    for (const { settle } of this.waiting.splice(0)) settle(false);
  }

  private start(): Worker {
    const worker = new Worker("worker.js", { type: "module" });
    const fail = (why: string): void => {
      const text = `error: the engine stopped (${why}); it starts again with your next query`;
      this.waiting.at(-1)?.receive({ kind: "error", text });
      this.stop();
    };
    worker.onerror = (): void => fail("it could not be loaded");
    worker.onmessage = ({ data }: MessageEvent<Event | Ending>): void => {
      if (worker !== this.worker) return;
      if (data.kind === "trap") fail(data.text);
      else if (data.kind === "done") this.waiting.shift()?.settle(true);
      else this.waiting[0]?.receive(data);
    };
    return worker;
  }
}
