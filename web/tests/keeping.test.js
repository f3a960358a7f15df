// The page never loses or changes a person's work unasked.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { ask, latest, reload, startBrowser } from "./browser.js";

const { browser, close, home } = await startBrowser();
after(close);

async function open(context, url = home) {
  const page = await context.newPage();
  page.on("pageerror", assert.ifError);
  await page.goto(url);
  return page;
}

const fresh = async (options = {}) => open(await browser.newContext(options));
const link = (fields) => `${home}#${new URLSearchParams(fields)}`;
const shows = (page, text) =>
  page.waitForFunction((wanted) => document.getElementById("program").value === wanted, text);

async function stopRunaway(page) {
  await page.fill("#query", "repeat, writeln(more), fail");
  await page.keyboard.press("Enter");
  await page.getByText("not shown").waitFor();
  const box = await page.locator("#stop").boundingBox();
  assert.ok(box.y >= 0 && box.y + box.height <= page.viewportSize().height, "Stop is in view");
  await page.click("#stop");
  await latest(page);
}

test("a link and its edits leave the reader's own program whole", async () => {
  const page = await fresh();
  await page.fill("#program", "mine(1).");
  await page.goto(link({ mode: "swi", program: "theirs(1).", query: "theirs(X)" }));
  await shows(page, "theirs(1).");
  await page.fill("#program", "theirs(2).");
  await reload(page);
  await shows(page, "theirs(2).");
  await page.goBack();
  await shows(page, "mine(1).");
  await page.getByRole("link", { name: /theirs\(2\)/ }).click();
  await shows(page, "theirs(2).");
  assert.equal(await ask(page, "theirs(X), Y is 4 / X"), "X = 2, Y = 2.");
  await page.getByRole("link", { name: "Your own work" }).click();
  await shows(page, "mine(1).");
  await page.goto(home);
  assert.equal(await ask(page, "mine(X), Y is 4 / X"), "X = 1, Y = 4.0.");
});

test("two tabs lose nothing of each other's", async () => {
  const context = await browser.newContext();
  const [first, second] = [await open(context), await open(context)];
  for (const [index, page] of [first, second].entries()) {
    await page.fill("#program", `shelf(${index}).`);
    await ask(page, `assertz(said(${index}))`);
  }
  for (const [index, page] of [first, second].entries()) {
    await reload(page);
    assert.equal(await ask(page, "shelf(X), said(Y)"), `X = ${index}, Y = ${index}.`);
  }
  const history = await first.evaluate(() => localStorage.getItem("quorem.history"));
  assert.deepEqual(history.split("\0").slice(0, 2), ["assertz(said(0))", "assertz(said(1))"]);
});

test("names, facts and clauses outlast Stop, a change of mode and a reload", async () => {
  const page = await fresh();
  await page.fill("#program", ":- dynamic stock/1.\nstock(a). stock(b).\n:- assertz(stock(c)).");
  await page.getByLabel("Calculator").check();
  const typed = [
    "third = 1/4",
    "third = 1/3",
    "f(x) = x",
    "f(x) = x * third",
    "old(1) :- true.",
    "old(2) :- true.",
    "retract(old(1))",
    "retract(stock(a))",
    ":- op(700, xfx, likes).",
    "assertz(ann likes 0.10)",
    ":- table twice/2.",
    "twice(X, Y) :- Y is 2 * X.",
    "set_prolog_flag(decimal_precision, 5)",
    "Net is 2/3",
  ];
  for (const line of typed) await ask(page, line);
  const question =
    "findall(_S, stock(_S), S), findall(_O, old(_O), O), ann likes L, A is twice(f(9) * Net), B is 1/7";
  const expected = "S = [b,c], O = [2], L = 0.10, A = 4, B = 0.14286.";
  assert.equal(await ask(page, question), expected);
  await stopRunaway(page);
  assert.equal(await ask(page, question), expected);
  await page.getByLabel("SWI").check();
  assert.equal(await ask(page, "ann likes L, \\+ stock(a)"), "L = 0d0.10.");
  await page.getByLabel("Calculator").check();
  assert.equal(await ask(page, question), expected);
  await reload(page);
  assert.equal(await ask(page, question), expected);
  assert.equal(await ask(page, "0.1 + 0.2"), "0.3");
  await page.fill("#program", ":- dynamic stock/1.\nstock(z).");
  assert.equal(await ask(page, "findall(_S, stock(_S), S), A is f(3)"), "S = [z,c], A = 1.");
});

test("what cannot be kept is named", async () => {
  const page = await fresh();
  await ask(page, "nb_setval(count, 1)");
  await reload(page);
  assert.match(await ask(page, "true"), /could not be kept: global variables/);
});

test("a link carries names, functions and clauses, and the Program box takes them", async () => {
  const first = await fresh();
  await first.getByLabel("Calculator").check();
  await first.fill("#program", "# rates\nvat = 19%\nfee(2).");
  for (const line of ["solve(cos(x) = x, x)", "d = ans", "gross(x) = x * (1 + vat) + fee", "assertz(n(3))"]) {
    await ask(first, line);
  }
  await first.fill("#query", "gross(100) + n + round(d, 3)");
  await first.click("#share");
  await first
    .locator("#shared")
    .getByText(/Copied|address bar/)
    .waitFor();
  const page = await open(await browser.newContext(), first.url());
  assert.match(await page.inputValue("#program"), /gross\(x\) = x \* \(1 \+ vat\) \+ fee/);
  await page.click("#run");
  assert.equal(await latest(page), "124.739");
  await ask(first, "vat = 7%");
  assert.equal(await first.textContent("#shared"), "");
  assert.doesNotMatch(first.url(), /#/);
});

test("storage and links of the first format open whole", async () => {
  const page = await fresh();
  await page.evaluate(() => {
    localStorage.setItem("quorem.program", "rate(5).");
    localStorage.setItem("quorem.history", "1 + 1\0rate(X)");
  });
  await reload(page);
  await page.locator("#query").press("ArrowUp");
  await page.keyboard.press("Enter");
  assert.equal(await latest(page), "X = 5.");
  await page.goto(`${home}#mode=calc&program=rate%280.1%29.&query=rate%28R%29%2C+X+is+R+*+3`);
  await shows(page, "rate(0.1).");
  await page.click("#run");
  assert.equal(await latest(page), "R = 0.1, X = 0.3.");
  assert.equal(await page.evaluate(() => localStorage.getItem("quorem.program")), "rate(5).");
});

test("an error in the program is shown beside it, with its line", async () => {
  const page = await fresh();
  await page.fill("#program", ":- write(ran).\nrate(5).\nrate(6 7).");
  await page
    .locator("#fault")
    .getByText(/^Line 3: an operator is missing/)
    .waitFor();
  assert.equal(await page.textContent("#transcript"), "");
  await page.fill("#program", "rate(5).\n:- X is 1 // 0.");
  await page.locator("#fault").waitFor({ state: "hidden" });
  await ask(page, "true");
  assert.equal(await page.textContent("#fault"), "Line 2: division by zero");
});

test("a phone shows whole labels, help and errors, and [user] says that it is reading", async () => {
  const page = await fresh({ viewport: { width: 360, height: 700 } });
  await ask(page, "plot(X * 14000000, X, -10, 10)");
  const areInside = () =>
    [...document.querySelectorAll("figure text")].every((label) => {
      const [own, whole] = [label, label.closest("svg")].map((it) => it.getBoundingClientRect());
      return own.left >= whole.left && own.right <= whole.right;
    });
  assert.ok(await page.evaluate(areInside));
  for (const line of ["help", "X is floor(4.5) << 1", "0 is 6 / 2 mod 3", "10 ^ (10 ^ 9)"]) {
    assert.doesNotMatch(await ask(page, line), / --[a-z]/);
  }
  assert.ok(
    await page.evaluate(() => [...document.querySelectorAll("pre")].every((it) => it.scrollWidth <= 360)),
  );
  await ask(page, "[user].");
  assert.equal(await page.textContent("#sign"), "|:");
  await ask(page, "colour(red).");
  await ask(page, "end_of_file.");
  assert.equal(await page.textContent("#sign"), "?-");
  await reload(page);
  assert.equal(await ask(page, "colour(C)"), "C = red.");
});
