import { readFile } from 'node:fs/promises'
import path from 'node:path'

/** Inline styles are allowed because the chart tooltips and the controls write them; inline scripts are not. */
const CONTENT_SECURITY_POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; " +
  "form-action 'none'; frame-ancestors 'none'"

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
}

/** The file that a URL's path names, or undefined if it lies outside `root`. */
export function resolvePageFile(root: string, pathname: string): string | undefined {
  let decoded: string
  try {
    decoded = decodeURIComponent(pathname)
  } catch {
    return undefined
  }
  const file = path.join(root, decoded === '/' ? 'index.html' : decoded)
  const relative = path.relative(root, file)
  return relative === '' || relative.startsWith('..') || path.isAbsolute(relative) ? undefined : file
}

/** Serves the built renderer, to the desktop window and to a browser alike. */
export async function servePageFile(root: string, pathname: string): Promise<Response> {
  const file = resolvePageFile(root, pathname)
  const content = file && (await readFile(file).catch(() => undefined))
  if (!content) return new Response('Not found', { status: 404 })
  return new Response(content, {
    headers: {
      'Content-Type': CONTENT_TYPES[path.extname(file)] ?? 'application/octet-stream',
      'Content-Security-Policy': CONTENT_SECURITY_POLICY,
      'X-Content-Type-Options': 'nosniff',
      'Referrer-Policy': 'no-referrer',
    },
  })
}
