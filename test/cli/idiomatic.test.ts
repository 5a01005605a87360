import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { launcher, workspace } from "../support/cli.js";
import { lacks } from "../support/tools.js";

const project = {
  "d/a.sh": 'ship one\nship two\nsource "$(dirname "$0")/lib.sh"\nship three\necho done\n',
  "d/lib.sh": "echo loading\nship four\n",
};
const convert = (...args) => workspace(project).run(["--no-check", "--idiomatic", ...args]);
const isFailure = ({ rule, ruleId }) => (rule ?? ruleId) === "assume/stop-on-failure";

describe.each(["d/a.sh", "d"])("an assumption in %s", (path) => {
  test("is shown once, with its lines in each file", async () => {
    const { status, stderr } = await convert(path, "--strict");
    expect([status, stderr.match(/stop-on-failure/g).length]).toEqual([0, 1]);
    expect(stderr).toContain("failure]\n = in d/a.sh, at lines 1-2, 4\n = in d/lib.sh, at line 2\n");
  });

  test("keeps every place in JSON and SARIF", async () => {
    const [json, sarif] = await Promise.all(
      ["json", "sarif"].map(async (format) => JSON.parse((await convert(path, "--format", format)).stdout)),
    );
    const places = json.files.flatMap(({ diagnostics }) => diagnostics.find(isFailure).places);
    expect(places.map(({ span }) => span.start.line).sort()).toEqual([1, 2, 2, 4]);
    const locations = sarif.runs[0].results
      .filter(isFailure)
      .flatMap((result) => [...result.locations, ...result.relatedLocations])
      .map(
        ({ physicalLocation: { artifactLocation, region } }) => `${artifactLocation.uri}:${region.startLine}`,
      );
    expect(locations).toEqual(["d/a.sh:1", "d/a.sh:2", "d/a.sh:4", "d/lib.sh:2"]);
  });
});

test.skipIf(process.platform !== "linux" || lacks("script"))(
  "only a conversion at a terminal that is mostly helpers mentions --idiomatic",
  async () => {
    const space = workspace({
      "globs.sh": 'for f in "$1"/*/*.jpg; do echo "$f"; done\n',
      "plain.sh": "echo a\n",
    });
    const mentions = (words) =>
      spawnSync("script", ["-qec", `"$NODE" "$CLI" --no-check ${words}`, "/dev/null"], {
        cwd: space.path("."),
        env: { ...process.env, NODE: process.execPath, CLI: launcher, SHELL: "/bin/sh" },
        encoding: "utf8",
      }).stdout.includes("--idiomatic writes");
    expect(["globs.sh", "plain.sh", "globs.sh -q", "globs.sh 2>&1 | cat"].map(mentions)).toEqual([
      true,
      false,
      false,
      false,
    ]);
  },
);

test.skipIf(lacks("bash"))(
  "an idiomatic corpus case takes any two failing statuses as equal, and no others",
  async () => {
    const recorded = (question, options, status) =>
      `## ${question}\n\n\`\`\`bash\nexit 3\n\`\`\`\n\n${options}Status: \`${status}\`\n\n`;
    const idiomatic = "Options: `idiomatic`\n\n";
    const text = recorded("A", idiomatic, 2) + recorded("B", idiomatic, 0) + recorded("C", "", 2);
    const { stdout } = await workspace({ "c.md": text }).run(["corpus", "c.md", "--reporter", "json"]);
    expect(JSON.parse(stdout).cases.map(({ passed }) => passed)).toEqual([true, false, false]);
  },
);

describe.skipIf(lacks("bwrap"))("verify --idiomatic", () => {
  const verify = (files, ...args) =>
    workspace(files).run(["verify", "--idiomatic", "-q", "--stub", "ship", "--stub", "sink:3", ...args]);

  test("names each broken assumption among others, with a directive that mends it", async () => {
    const lines = ["ship one", "sink two", "ship three", "ship $1", "ship four", "echo done"];
    const { status, stdout } = await verify({ "s.sh": lines.join("\n") }, "s.sh", "--", "a b");
    expect([status, stdout.match(/^s\.sh:\d+|this is the cause|\[assume.*|help: .*/gm)]).toEqual([
      1,
      [
        ...["s.sh:2", "this is the cause", "[assume/stop-on-failure]"],
        "help: put `# bash2nu: exact` above line 2 of s.sh",
        ...["s.sh:4", "this is the cause", "[assume/one-word]"],
        "help: put `# bash2nu: exact` above line 4 of s.sh; the runs then agree",
      ],
    ]);
    const mended = lines.map((line, index) => ([1, 3].includes(index) ? `# bash2nu: exact\n${line}` : line));
    expect((await verify({ "s.sh": mended.join("\n") }, "s.sh", "--", "a b")).status).toBe(0);
  });

  test("finds a cause in a library of a folder, and gives it in JSON", async () => {
    const files = { ...project, "d/lib.sh": "echo loading\nship a; sink four\n" };
    const { stdout } = await verify(files, "d", "--reporter", "json");
    expect(JSON.parse(stdout).files[0].causes).toMatchObject([
      { file: "lib.sh", span: { start: { line: 2, column: 9 } }, assumptions: ["assume/stop-on-failure"] },
    ]);
  });

  test("blames no assumption for a difference that the exact style has too", async () => {
    const bash =
      "ship one\nsh -c 'head -c 4096 /proc/$PPID/cmdline | grep -ac no-config-file; true'\necho done\n";
    const { stdout } = await verify({ "s.sh": bash }, "s.sh");
    expect(stdout).toContain("help: the runs differ in the exact style too");
    expect(stdout).not.toContain("cause");
  });
});
