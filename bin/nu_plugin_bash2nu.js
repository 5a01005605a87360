#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";

// Optimising the parser's WebAssembly takes longer than any translation saves.
setFlagsFromString("--liftoff-only");

await import("../dist/plugin.js");
