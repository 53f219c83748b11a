// Copies xterm.js and its licences into page/, which the daemon embeds.
import { copyFileSync, mkdirSync, rmSync } from "node:fs";

const packages = new URL("node_modules/@xterm/", import.meta.url);
const target = new URL("page/xterm/", import.meta.url);
const files = {
  "xterm.js": "xterm/lib/xterm.mjs",
  "xterm.css": "xterm/css/xterm.css",
  "LICENSE.xterm.txt": "xterm/LICENSE",
  "addon-fit.js": "addon-fit/lib/addon-fit.mjs",
  "LICENSE.addon-fit.txt": "addon-fit/LICENSE",
};

rmSync(target, { recursive: true, force: true });
mkdirSync(target);
for (const [name, source] of Object.entries(files)) {
  copyFileSync(new URL(source, packages), new URL(name, target));
}
