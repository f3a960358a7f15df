// Writes pictures of the page, wide and light, and narrow and dark: node screenshot.js WIDE NARROW

import { ask, latest, startBrowser } from "./browser.js";

const { browser, close, home } = await startBrowser();
const looks = [
  { viewport: { width: 1100, height: 700 }, colorScheme: "light" },
  { viewport: { width: 380, height: 700 }, colorScheme: "dark" },
];
for (const [index, path] of process.argv.slice(2).entries()) {
  const page = await browser.newPage(looks[index]);
  await page.goto(home);
  await page.fill("#program", "gross(Net, Gross) :-\n    Gross is round(Net * 0d1.19, 2).");
  await ask(page, "gross(0d19.99)");
  await ask(page, "X is 7 mod (2 - 2)");
  await page.getByText("a plot").click();
  await latest(page);
  await page.fill("#query", "0d5.00 rem 2");
  await page.getByText("= 0d1.00").waitFor();
  await page.screenshot({ path, fullPage: true });
}
await close();
