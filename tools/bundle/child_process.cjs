// Loading the real module loads all of Node's networking, which a run without the check never needs.
exports.spawn = (...args) => host.require("node:child_process").spawn(...args);
exports.execFile = (...args) => host.require("node:child_process").execFile(...args);
exports.spawnSync = (...args) => host.require("node:child_process").spawnSync(...args);
