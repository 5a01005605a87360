import { expect, test } from "vitest";
import { workspace } from "../support/cli.js";

const files = {
  "README.md": "# Clean up\n\nrm -rf out\n\nThat is all there is to it.\n",
  "src/pasted.sh": "```bash\nrm -rf out\n```\n",
  "src/Makefile": "clean:\n\trm -rf out\n",
  "src/good.sh": "echo ok\n",
};

test.each([
  ["README.md", "--write"],
  ["explain", "README.md"],
  ["verify", "--no-sandbox", "README.md"],
])("%s %s refuses a file that is not shell", async (...args) => {
  const space = workspace(files);
  expect(await space.run(args)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/^README\.md:5:1: error: .* Markdown, not a shell script/),
  });
  expect(space.list(".")).toEqual(["README.md", "src"]);
});

test("a folder's other scripts are still converted", async () => {
  const space = workspace(files);
  const { status, stderr } = await space.run(["src", "-o", "new"]);
  expect([status, space.list("new").filter((name) => name.endsWith(".nu"))]).toEqual([2, ["good.nu"]]);
  expect(stderr.match(/^\S+(?=: error)/gm)).toEqual(["src/pasted.sh:1:1"]);
});
