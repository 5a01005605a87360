import { beforeAll, describe, expect, test } from "vitest";
import { explanationAsHtml } from "../../src/explain/format/html.js";
import { useBrowser } from "../support/browser.js";
import { explanationOf } from "../support/explain.js";
import { lacks } from "../support/tools.js";

describe.skipIf(lacks("chromium"))("the page", () => {
  const browser = useBrowser();

  let page, incidents;
  beforeAll(async () => {
    page = await browser().newPage({ viewport: { width: 1200, height: 700 } });
    page.on("pageerror", (error) => incidents.push(error.message));
    page.on("console", (message) => incidents.push(message.text()));
    page.on("request", (request) => incidents.push(request.url()));
  }, 120_000);

  async function open(script, name = "a.sh") {
    incidents = [];
    await page.mouse.move(0, 0);
    await page.goto("about:blank");
    await page.setContent(explanationAsHtml(await explanationOf(script), name));
    const texts = async (selector) =>
      (await page.locator(selector).allTextContents()).map((text) => text.trim());
    return {
      page,
      incidents,
      line: (pane, text) => page.locator(`#${pane} .line`, { hasText: text }).first(),
      active: async () => ({
        bash: await texts("#bash .active"),
        nushell: await texts("#nushell .active"),
        notes: await texts("#notes .active b"),
      }),
    };
  }

  const script = "echo one\ngit pull\necho two\n";

  test("highlights a line's counterpart and explanation, from either side", async () => {
    const { line, active, incidents } = await open(script);
    await line("bash", "echo two").hover();
    expect(await active()).toEqual({
      bash: ["echo two"],
      nushell: ['print "two"'],
      notes: ["printf/echo", "idea/echo-returns"],
    });
    expect(
      await line("nushell", "two").evaluate((element) => getComputedStyle(element).backgroundColor),
    ).toBe("rgb(255, 240, 184)");
    await line("nushell", "^git pull").hover();
    expect(await active()).toMatchObject({
      bash: ["git pull"],
      notes: expect.arrayContaining(["command/external"]),
    });
    expect(incidents).toEqual([]);
  });

  test("colours both languages", async () => {
    const { page } = await open(script);
    const colours = await page
      .locator("#bash .token-command, #nushell .token-string, h1")
      .evaluateAll((elements) => elements.map((element) => getComputedStyle(element).color));
    expect(new Set(colours).size).toBe(3);
  });

  test("highlights every line that a note is about", async () => {
    const { page, active } = await open(script);
    await page.locator("article", { hasText: "printf/echo" }).hover();
    expect((await active()).bash).toEqual(["echo one", "echo two"]);
    await page.locator("article", { hasText: "helper attempt" }).hover();
    expect((await active()).nushell).toContainEqual(expect.stringMatching(/^def .*attempt/));
  });

  test("holds a clicked line until Escape, and follows the keyboard", async () => {
    const { page, line, active } = await open(script);
    await line("bash", "echo one").click();
    await line("bash", "echo two").hover();
    expect((await active()).bash).toEqual(["echo one"]);
    await page.keyboard.press("Tab");
    expect((await active()).bash).toEqual(["git pull"]);
    await page.keyboard.press("Escape");
    await line("bash", "echo one").hover();
    expect((await active()).bash).toEqual(["echo one"]);
  });

  test("scrolls a distant counterpart into view", async () => {
    const { page, line } = await open(Array.from({ length: 200 }, (_, index) => `echo n${index}\n`).join(""));
    await line("bash", "n150").hover();
    const [pane, counterpart] = [
      await page.locator("#nushell").boundingBox(),
      await line("nushell", "n150").boundingBox(),
    ];
    expect(counterpart.y).toBeGreaterThanOrEqual(pane.y);
    expect(counterpart.y).toBeLessThan(pane.y + pane.height);
  });

  test("keeps markup in the script and its name as text", async () => {
    const markup = `</pre></title></script><script>console.log(1)</script><img src=x onerror="console.log(2)">&amp;<!--`;
    const marked = `# ${markup}\necho '<img src=y>' > '<img src=z>'\n\ngrep '--${markup}' f\n`;
    const { page, incidents } = await open(marked, markup);
    expect(await page.locator("#bash").textContent()).toBe(marked);
    expect(await page.title()).toBe(`${markup} in Nushell`);
    expect(await page.locator("#notes").textContent()).toContain("> '<img src=z>'");
    expect([await page.locator("img").count(), await page.locator("script").count()]).toEqual([0, 1]);
    expect(incidents).toEqual([]);
  });
});
