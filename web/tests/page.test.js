import assert from "node:assert/strict";
import { after, test } from "node:test";
import { ask, latest, reload, startBrowser } from "./browser.js";

const { browser, close, home } = await startBrowser();
after(close);

async function open(url = home, options = {}) {
  const page = await browser.newPage(options);
  page.on("request", (request) => assert.ok(request.url().startsWith(home), request.url()));
  page.on("pageerror", assert.ifError);
  await page.goto(url);
  return page;
}

test("the examples give their answers", async () => {
  const page = await open(home, { viewport: { width: 360, height: 700 } });
  const answers = [
    /^X = -4\.0\.$/,
    /^Rem = -1, Mod = 1\.$/,
    /^23\.79$/,
    /subtract/,
    /^0d3\.14159\d{985}216420199$/,
    /^Net = 1999\.$/,
    /^years = 14\.20669908289047413032023363185645\.$/,
    /^true\.$/,
  ];
  for (const [index, answer] of answers.entries()) {
    await page.locator("nav button").nth(index).click();
    assert.match(await latest(page), answer);
  }
  // X mod 3 from -6 to 6 is four slopes and a last point.
  assert.equal((await page.getAttribute(".curve.series-1", "d")).match(/M/g).length, 5);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
});

test("the keyboard previews, completes, asks for more and recalls", async () => {
  const page = await open();
  await page.keyboard.type("6 * 7");
  await page.getByText("= 42").waitFor();
  await page.keyboard.type(" + facto");
  await page.getByText("Tab: factorial").waitFor();
  await page.keyboard.type("ri");
  await page.getByText(/Tab: factorial$/).waitFor();
  await page.keyboard.press("Tab");
  assert.equal(await page.inputValue("#query"), "6 * 7 + factorial");
  assert.equal(await ask(page, "member(X, [1, 2])"), "X = 1");
  await page.keyboard.press(";");
  assert.equal(await latest(page), "X = 1 ;\nX = 2.");
  await reload(page);
  await page.locator("#query").press("ArrowUp");
  assert.equal(await page.inputValue("#query"), "member(X, [1, 2])");
  await page.keyboard.press("Tab");
  assert.equal(await page.evaluate(() => document.activeElement.id), "run");
  await page.getByLabel("SWI").check();
  assert.equal(await ask(page, "6 / 2"), "3");
});

test("Stop, a runaway and a trap leave the program and the history", async () => {
  const page = await open();
  await page.fill("#program", "rate(5). grow(X) :- grow([X|X]), true.");
  await ask(page, "twice(X, Y) :- Y is 2 * X.");
  const isWhole = async () => assert.equal(await ask(page, "rate(R), T is twice(R)"), "R = 5, T = 10.");
  await page.fill("#query", "repeat, write(more), fail");
  await page.keyboard.press("Enter");
  await page.getByText("not shown").waitFor();
  await page.click("#stop");
  assert.match(await latest(page), /Stopped/);
  await isWhole();
  assert.match(await ask(page, "grow(a)"), /resource_error\(memory\)/);
  assert.match(await ask(page, "length(L, 4294967297)"), /resource_error\(memory\)/);
  await page
    .workers()
    .at(-1)
    .evaluate(() => {
      TextEncoder.prototype.encode = () => {
        throw new WebAssembly.RuntimeError("unreachable");
      };
    });
  await page.evaluate(() => {
    document.getElementById("query").value = "1 + 1";
  });
  await page.click("#run");
  assert.match(await latest(page), /the engine stopped/);
  await isWhole();
  for (const _ of [1, 2]) await page.keyboard.press("ArrowUp");
  assert.equal(await page.inputValue("#query"), "1 + 1");
});

test("help speaks of the page, not of a terminal", async () => {
  const help = await ask(await open(), "help");
  assert.match(help, /Program box/);
  assert.doesNotMatch(help, /halt|consult|Ctrl-D/);
});

test("an edit after sharing a link outlasts a reload", async () => {
  const page = await open();
  await page.fill("#program", "rate(1).");
  await page.fill("#query", "rate(X)");
  await page.click("#share");
  assert.match(page.url(), /#.*program=/);
  await page.fill("#program", "rate(2).");
  await reload(page);
  assert.equal(await page.inputValue("#program"), "rate(2).");
});

test("a link restores its text, runs nothing, and all text stays text", async () => {
  const attack = "<script>window.hit = 1</script><img src=x onerror=window.hit=1>";
  const [program, query] = [`:- write(loaded).\np('${attack}').`, `p(X), X \\== '${attack} é&#'`];
  const first = await open();
  await first.fill("#program", program);
  await first.fill("#query", query);
  await first.getByLabel("SWI").check();
  await first.click("#share");
  const page = await open(first.url());
  assert.deepEqual([await page.inputValue("#program"), await page.inputValue("#query")], [program, query]);
  assert.ok(await page.getByLabel("SWI").isChecked());
  assert.equal(await page.textContent("#transcript"), "");
  await page.click("#run");
  assert.equal(await latest(page), `loaded\nX = '${attack}'.`);
  assert.ok((await ask(page, `throw('${attack}')`)).includes("<script>"));
  assert.ok(
    (await ask(page, `plot(X + 0 * round(1, 0, floor), X, 0, 1), write('${attack}')`)).includes(attack),
  );
  assert.deepEqual(
    await page.evaluate(() => [window.hit, document.querySelectorAll("body script, img").length]),
    [undefined, 0],
  );
});
