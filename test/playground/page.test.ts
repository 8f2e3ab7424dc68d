import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { COMMAND, hornbeam, scratchFiles } from "../support/command.js";

const onPath = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name));
const executablePath =
  process.env.HORNBEAM_BROWSER ?? ["chromium", "chromium-browser", "google-chrome"].flatMap(onPath).find(existsSync);
const file = scratchFiles();
const ENDLESS = "P(a, a). P(X, Y), P(Y, Z) -> P(f(X, Z), Y). P(X, X), Q(X) -> I(s). Q(b). query P(a, a). query I(s).";

let server, url;
beforeAll(async () => {
  server = spawn(process.execPath, [COMMAND, "playground", "--port", "0"]);
  [url] = /http:\S+/.exec(String(await once(server.stdout, "data")));
});
afterAll(() => server.kill());

test("the server is on the loopback address, and serves the page alone", async () => {
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const statuses = ["", "index.html?x", "package.json", "..%2fpackage.json", "command.js"].map(
    async (path) => (await fetch(url + path)).status,
  );
  expect(await Promise.all(statuses)).toEqual([200, 200, 404, 404, 404]);
  expect((await fetch(url, { method: "POST" })).status).toBe(405);
  expect(hornbeam(["playground", "--port", new URL(url).port])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("in use"),
  });
});

describe.skipIf(!executablePath)("in Chromium", () => {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ["--disable-background-networking"] });
  }, 120_000);
  afterAll(() => browser.close(), 120_000);

  /** A new visitor. The test fails if the page throws, or asks for anything but itself. */
  async function visit(address = url) {
    const page = await (await browser.newContext()).newPage();
    const faults = [];
    page.on("pageerror", ({ message }) => faults.push(message));
    page.on(
      "request",
      (request) => request.url().startsWith("blob:") || request.isNavigationRequest() || faults.push(request.url()),
    );
    onTestFinished(async () => {
      await page.context().close();
      expect(faults).toEqual([]);
    });
    await page.goto(address);
    return page;
  }

  async function type(page, format, text) {
    await page.selectOption("#format", format);
    await page.fill(".cm-content", text);
  }

  async function prove(page) {
    await page.keyboard.press("Control+Enter");
    await page.waitForSelector("#report:enabled");
    return page.locator(".verdict").allTextContents();
  }

  test.each([
    ["clauses", /I\(/],
    ["AnB", /->/],
    ["pv", /\b(in|out|get|event|insert)\b/],
  ])("proves a .%s example, and draws an attack whose steps lead to their lines", async (extension, line) => {
    const page = await visit();
    await page.selectOption("#examples", `needham-schroeder-lowe.${extension}`);
    expect(new Set(await prove(page))).toEqual(new Set(["secure"]));
    await page.selectOption("#examples", `needham-schroeder.${extension}`);
    expect(await prove(page)).toContain("attack");
    const step = page.locator(".chart").first().locator("[data-line]").nth(2);
    await step.click();
    expect(await page.textContent(".cm-lineNumbers .cm-activeLineGutter")).toBe(await step.getAttribute("data-line"));
    expect(await page.textContent(".cm-activeLine")).toMatch(line);
  });

  test("underlines an error as it is typed, and keeps the text over a reload", async () => {
    const page = await visit();
    await type(page, "clauses", "I(a).\nquery I(a.");
    await page.waitForSelector(".cm-lintRange-error");
    expect(await page.textContent("#diagnostics")).toMatch(/^line 2 error: expected '\)'/);
    await page.reload();
    expect(await page.locator(".cm-line").allTextContents()).toEqual(["I(a).", "query I(a."]);
  });

  test("shows verdicts as they come, and stops a long run", async () => {
    const page = await visit();
    await type(page, "clauses", ENDLESS);
    await page.selectOption("#strategy", "forward");
    await page.click("#prove");
    await page.waitForSelector(".verdict.attack");
    await page.getByText("1 of 2 decided").waitFor();
    await page.click("#stop");
    expect(await page.locator(".verdict").allTextContents()).toEqual(["attack", "unknown"]);
    await type(page, "clauses", "I(a). query I(a).");
    expect(await prove(page)).toEqual(["attack"]);
  });

  test("a link carries the model, whose text stays text", async () => {
    const author = await visit();
    const hostile = "<img src=x onerror=alert(1)>";
    await type(author, "tptp", `fof(a, axiom, p('${hostile}')). fof('${hostile}', conjecture, p('${hostile}')).`);
    await author.click("#share");
    const reader = await visit(await author.inputValue("#link"));
    expect(await prove(reader)).toEqual(["attack"]);
    expect(await reader.textContent(".chart")).toContain(hostile);
    expect(await reader.locator("#answers img").count()).toBe(0);
  });

  test("the static page opens a file, and gives a report and a certificate that the command accepts", async () => {
    expect(hornbeam(["playground", "--out", file("site")]).status).toBe(0);
    const page = await visit(pathToFileURL(file("site/index.html")).href);
    const model = file("mine.clauses", Buffer.from("\uFEFFuse dolev_yao. I({s}k).\r\nquery I(s).", "utf16le"));
    await page.setInputFiles("#file", model);
    await page.getByText("Opened mine.clauses").waitFor();
    const saved = async (button) => (await Promise.all([page.waitForEvent("download"), page.click(button)]))[0].path();
    expect(hornbeam(["check", model, await saved("#certificate")]).status).toBe(0);
    expect(readFileSync(await saved("#report"), "utf8")).toContain('<td class="secure">');
  });
});
