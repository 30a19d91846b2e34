import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../installation.js";
import { type Content, html, Markup } from "./html.js";

interface Page {
  /** The script in browser/ that the page runs. */
  readonly kind: "train" | "simulate";
  readonly title: string;
  /** A few short statements to stand under the title. */
  readonly facts: readonly string[];
  readonly body: Content;
  /** For the script, as JSON. */
  readonly data?: unknown;
}

const built = (name: string): string => readFileSync(join(packageRoot, "dist", "report", name), "utf8");

export function section(title: string, note: Content, body: Content): Markup {
  return html`<section>
    <h2>${title}</h2>
    ${note && html`<p class="note">${note}</p>`}${body}
  </section>`;
}

/** One file that needs nothing else, and that its policy keeps from asking for anything. */
export function page({ kind, title, facts, body, data }: Page): string {
  const json = JSON.stringify(data ?? null).replace(/</g, "\\u003c");
  const style = new Markup(`<style>${built(`${kind}.css`)}</style>`);
  const scripts = new Markup(
    `<script type="application/json" id="data">${json}</script><script>${built(`${kind}.js`)}</script>`,
  );
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta
          http-equiv="Content-Security-Policy"
          content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:"
        />
        <link rel="icon" href="data:," />
        <title>${title} · sensorloom ${kind}</title>
        ${style}
      </head>
      <body>
        <header>
          <h1>${title} <small>sensorloom ${kind}</small></h1>
          <ul class="facts">
            ${facts.map((fact) => html`<li>${fact}</li>`)}
          </ul>
        </header>
        <main>${body}</main>
        ${scripts}
      </body>
    </html>`.text;
}
