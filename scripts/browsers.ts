// Real browsers, for the tests and the benchmark. A page posts its result back, so no driver is needed.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, extname, join } from "node:path";
import { text } from "node:stream/consumers";

/** Text by file name. */
export type Site = Readonly<Record<string, string>>;

export interface Browser {
  readonly name: string;
  /** Undefined where it is not installed. */
  readonly path: string | undefined;
  /** Readies an empty profile, and gives the arguments that use it. */
  flags(profile: string): string[];
}

const TYPES: Site = { ".js": "text/javascript", ".html": "text/html", ".css": "text/css" };
const PATIENCE_MS = 240_000;

function onPath(...names: string[]): string | undefined {
  const folders = process.env["PATH"]!.split(delimiter);
  return folders.flatMap((folder) => names.map((name) => join(folder, name))).find(existsSync);
}

/** They keep Chromium off the network. */
export const QUIET_FLAGS: readonly string[] = [
  ...["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"],
  ...["--disable-background-networking", "--disable-component-update"],
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

export const CHROMIUM: Browser = {
  name: "Chromium",
  path: onPath("chromium", "chromium-browser", "google-chrome"),
  flags: (profile) => [
    ...["--headless", `--user-data-dir=${profile}`, "--js-flags=--expose-gc", ...QUIET_FLAGS],
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
  ],
};

export const FIREFOX: Browser = {
  name: "Firefox",
  path: onPath("firefox-esr", "firefox"),
  flags(profile) {
    const preferences = Object.entries({
      "network.dns.disabled": true,
      "network.captive-portal-service.enabled": false,
      "network.connectivity-service.enabled": false,
      "datareporting.policy.dataSubmissionEnabled": false,
      "browser.newtabpage.enabled": false,
      "dom.ipc.processPrelaunch.enabled": false,
    }).map(([name, value]) => `user_pref("${name}", ${value});\n`);
    writeFileSync(join(profile, "user.js"), preferences.join(""));
    return ["--headless", "--no-remote", "--profile", profile];
  },
};

/** Serves a site to this machine alone. `posted` is the first post, and `asked` gains each file's name. */
export async function serve(
  site: Site,
  asked?: Set<string>,
): Promise<{ url: string; posted: Promise<string>; close(): void }> {
  const server = createServer((request, response) => {
    const name = request.url!.split("?")[0]!.replace(/\/$/, "/index.html").slice(1);
    asked?.add(name);
    if (request.method === "POST") void text(request).then((body) => server.emit("posted", body));
    // Isolation gives a page a finer clock.
    response.writeHead(Object.hasOwn(site, name) ? 200 : 404, {
      "content-type": `${TYPES[extname(name)] ?? "text/plain"}; charset=utf-8`,
      "cross-origin-opener-policy": "same-origin",
      "cross-origin-embedder-policy": "require-corp",
    });
    if (request.method === "POST") request.on("end", () => response.end());
    else response.end(Object.hasOwn(site, name) ? site[name] : "");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    posted: once(server, "posted").then(([body]) => body as string),
    close: () => server.close().closeAllConnections(),
  };
}

/** Imports one module of a site in a new browser, and gives its default export through JSON. */
export async function visit<T>(
  browser: Browser,
  site: Site,
  module: string,
  asked?: Set<string>,
): Promise<T> {
  if (!browser.path) throw new Error(`${browser.name} is not on the PATH.`);
  const page = `<!doctype html><script type="module">
    const outcome = await import("./${module}").then(
      (exports) => ({ value: exports.default }),
      (error) => ({ error: error + "\\n" + error.stack }),
    );
    fetch("/", { method: "POST", body: JSON.stringify(outcome) });
  </script>`;
  const server = await serve({ ...site, "index.html": page }, asked);
  const profile = mkdtempSync(join(tmpdir(), "kernelsmith-browser-"));
  const child = spawn(browser.path, [...browser.flags(profile), server.url], {
    stdio: "ignore",
    timeout: PATIENCE_MS,
    detached: true,
  });
  const ended = once(child, "exit").then(() => `{ "error": "it ended with no result" }`);
  try {
    const outcome = await Promise.race([server.posted, ended]);
    const { value, error } = JSON.parse(outcome) as { value: T; error?: string };
    if (error) throw new Error(`${browser.name}: ${error}`);
    return value;
  } finally {
    // The browser's own children would outlive it, and write to the profile while it is removed.
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid!, "SIGKILL");
    await ended;
    server.close();
    await rm(profile, { recursive: true, force: true, maxRetries: 10 }).catch(() =>
      console.warn(`${profile} could not be removed.`),
    );
  }
}
