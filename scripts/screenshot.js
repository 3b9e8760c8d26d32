// Takes the README's picture of the playground, from the build: node --import tsx scripts/screenshot.js
import { launchBrowser, startServer } from "../test/browser.ts";

const [server, browser] = await Promise.all([startServer(), launchBrowser()]);
const page = await browser.newPage({ viewport: { width: 1280, height: 760 } });
await page.goto(server.address);
await page.waitForSelector("[data-state=solved]");
await page.screenshot({ path: "docs/figures/playground.png" });
await browser.close();
server.stop();
