// Loading the real module loads all of Node's networking, which a run without the check never needs.
exports.spawn = (...args) => hostRequire("node:child_process").spawn(...args);
exports.execFile = (...args) => hostRequire("node:child_process").execFile(...args);
exports.spawnSync = (...args) => hostRequire("node:child_process").spawnSync(...args);
