import { readFile } from 'node:fs/promises'
import path from 'node:path'

/** Inline styles are allowed because the chart tooltips and the controls write them; inline scripts are not. */
export const CONTENT_SECURITY_POLICY =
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

export interface PageFile {
  status: number
  headers: Record<string, string>
  content: Buffer<ArrayBuffer>
}

/** The built renderer, for the desktop window and for a browser alike. */
export async function readPageFile(root: string, pathname: string): Promise<PageFile> {
  const file = resolvePageFile(root, pathname)
  const content = file && (await readFile(file).catch(() => undefined))
  if (!content) return { status: 404, headers: { 'Content-Type': 'text/plain' }, content: Buffer.from('Not found') }
  const headers = {
    'Content-Type': CONTENT_TYPES[path.extname(file)] ?? 'application/octet-stream',
    'Content-Security-Policy': CONTENT_SECURITY_POLICY,
    'X-Content-Type-Options': 'nosniff',
    'Referrer-Policy': 'no-referrer',
  }
  return { status: 200, headers, content }
}

export async function servePageFile(root: string, pathname: string): Promise<Response> {
  const { content, ...head } = await readPageFile(root, pathname)
  return new Response(content, head)
}
