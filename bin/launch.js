// Runs a bundle from dist/ with V8's code cache, which spares compiling it on every start.
const fs = require("node:fs");
const { dirname, isAbsolute, join } = require("node:path");
const { Script } = require("node:vm");

const dist = join(__dirname, "..", "dist");
const uncached = [];
let settings;

/** Changing V8's settings slows a one-liner down, so it waits until a script needs the parser's WebAssembly. */
function instantiate(...args) {
  if (!settings) (settings = require("./v8-settings.js")).apply();
  return WebAssembly.instantiate(...args);
}

function userFolder() {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const base = [XDG_CACHE_HOME, LOCALAPPDATA, HOME && join(HOME, ".cache")].find(
    (folder) => folder && isAbsolute(folder),
  );
  return base && join(base, "bash2nu");
}

/** A cache is code, so it counts only if nobody else could have written it. */
function isPrivate(path) {
  const { uid, mode } = fs.statSync(path);
  return !process.getuid || (uid === process.getuid() && (mode & 0o022) === 0);
}

/** V8 compares only the source's length, so a cache starts with the bundle's first line, which is its hash. */
function readCache(path, header, isTrusted) {
  try {
    const bytes = (isTrusted || (isPrivate(dirname(path)) && isPrivate(path))) && fs.readFileSync(path);
    return bytes && header.equals(bytes.subarray(0, header.length))
      ? bytes.subarray(header.length)
      : undefined;
  } catch {
    return undefined;
  }
}

function writeCache({ path, header, script }) {
  const temporary = `${path}.${process.pid}`;
  try {
    fs.mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    const bytes = Buffer.concat([header, script.createCachedData()]);
    const mode = dirname(path) === dist ? 0o644 : 0o600;
    fs.writeFileSync(temporary, bytes, { flag: "wx", mode, flush: true });
    fs.renameSync(temporary, path);
  } catch {
    if (fs.existsSync(temporary)) fs.unlinkSync(temporary);
  }
}

function writeCaches() {
  settings?.undo();
  uncached.forEach(writeCache);
}

/**
 * The function that dist/NAME.js holds. The build leaves a cache beside it for the Node that ran it. Any other Node
 * keeps one in `folder`, if any.
 */
function load(name, folder) {
  const filename = `${dist}/${name}.js`;
  const source = fs.readFileSync(filename, "latin1");
  const header = Buffer.from(source.slice(0, source.indexOf("\n")).padEnd(128));
  const cacheName = `${name}-${process.version}-${process.platform}-${process.arch}.cache`;
  const own = folder && `${folder}/${cacheName}`;
  const built = readCache(`${dist}/${cacheName}`, header, true);
  const cachedData = built ?? readCache(own, header, false);
  // V8 accepts a cache only under the flags that it was made with.
  settings?.undo();
  const script = new Script(source, { filename, cachedData });
  settings?.apply();
  const isMissing = !built && (!cachedData || script.cachedDataRejected);
  if (own && isMissing) {
    if (uncached.length === 0) process.on("exit", writeCaches);
    uncached.push({ path: own, header, script });
  }
  return script.runInThisContext();
}

/** What a bundle gets from outside. */
function hostFor(name, folder) {
  return {
    require,
    dist,
    instantiate,
    loadPart: (part) => load(`${name}.${part}`, folder),
    get url() {
      return require("node:url").pathToFileURL(`${dist}/${name}.js`).href;
    },
  };
}

function launch(name, folder = userFolder()) {
  load(name, folder)(hostFor(name, folder), require);
}

module.exports = { dist, hostFor, launch, load };
