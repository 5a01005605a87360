// V8's defaults suit a server. In a run of seconds, optimising and collecting on other threads cost more than they save.
const { setFlagsFromString } = require("node:v8");

/** Each setting with the one that takes it back. `--liftoff-only` says the same, but cannot be taken back. */
const NO_WASM_OPTIMISING = [
  ["--no-wasm-dynamic-tiering", "--wasm-dynamic-tiering"],
  ["--no-wasm-tier-up", "--wasm-tier-up"],
];

/** Only the hottest functions are optimised, each on its own, and the young generation grows in one step. */
const SHORT_RUN = [
  ["--no-turbo-inlining", "--turbo-inlining"],
  ["--no-parallel-scavenge", "--parallel-scavenge"],
  ["--semi-space-growth-factor=16", "--semi-space-growth-factor=2"],
];

/** By version of V8, because flags come and go, and it complains of one that it does not know. */
const MEASURED = {
  11.3: [...SHORT_RUN, ["--interrupt-budget=600000", "--interrupt-budget=67584"]],
  12.4: [...SHORT_RUN, ["--invocation-count-for-turbofan=20000", "--invocation-count-for-turbofan=3000"]],
};

const version = process.versions.v8.split(".", 2).join(".");
const settings = [...NO_WASM_OPTIMISING, ...(MEASURED[version] ?? [])];

exports.apply = () => settings.forEach(([flag]) => setFlagsFromString(flag));
exports.undo = () => settings.forEach(([, flag]) => setFlagsFromString(flag));
