// The launcher's `require` finds the same packages, and is already loaded.
exports.createRequire = () => host.require;
