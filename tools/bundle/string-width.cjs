// Loading the real module takes longer than translating a one-liner, and plain text has no need of it.
module.exports = (text, options) =>
  /^[ -~]*$/.test(text) ? text.length : require("string-width").default(text, options);
