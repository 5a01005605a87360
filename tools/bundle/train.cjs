// Runs the CLI once, so that it leaves its code cache in dist/.
const { dist, launch } = require("../../bin/launch.js");

launch("cli", dist);
