#!/usr/bin/env node
// The WebAssembly build as a stand-in for `quorem --json`, so that the same suites can check it.

import { readFileSync } from "node:fs";
import { startEngine } from "../dist/engine.js";

const lines = [];
const module = readFileSync(new URL("../dist/quorem.wasm", import.meta.url));
const handle = await startEngine(module, ({ reply }) => lines.push(`${JSON.stringify(reply)}\n`));
handle({
  kind: "reset",
  mode: ["iso", "swi"].find((mode) => process.argv.includes(`--${mode}`)) ?? "prolog",
});
handle({ kind: "script", text: readFileSync(0, "utf8") });
process.stdout.write(lines.join(""));
