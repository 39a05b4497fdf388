import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { DATA_ELEMENT, type PageData } from './protocol.js';
import { escapeHtml } from './text.js';

function readBundle(name: string): string {
  return readFileSync(new URL(`page/${name}`, import.meta.url), 'utf8');
}

function hashSource(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

/** The whole page in one file. Its policy lets only the bundled code run, and nothing load from elsewhere. */
export function renderDocument(data: PageData): string {
  const script = readBundle('page.js');
  const style = readBundle('page.css');
  const policy = [
    "default-src 'none'",
    `script-src ${hashSource(script)}`,
    `style-src ${hashSource(style)}`,
    'img-src data:',
    `connect-src ${data.live ? "'self'" : "'none'"}`,
    "base-uri 'none'",
  ];
  // With no "<" in it, no name can end the element or open a comment.
  const json = JSON.stringify(data).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(data.title)} · Sinter Probe</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
<div id="app"></div>
<script type="application/json" id="${DATA_ELEMENT}">${json}</script>
<script>${script}</script>
</body>
</html>
`;
}
