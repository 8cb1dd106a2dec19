import { createHash, timingSafeEqual } from 'node:crypto'
import type { IncomingHttpHeaders } from 'node:http'

/** A foreign Host means DNS rebinding; a foreign Origin, another site's script. */
export function foreignHeader({ host = '', origin }: IncomingHttpHeaders, port: number): 'Host' | 'Origin' | undefined {
  if (!['127.0.0.1', 'localhost'].some((name) => new URL(`http://${name}:${port}`).host === host)) return 'Host'
  return origin !== undefined && origin !== `http://${host}` ? 'Origin' : undefined
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest()

/** The token travels in the address. A cookie would also reach every other server on this machine. */
export function holdsToken(url: URL, token: string): boolean {
  return timingSafeEqual(digest(url.searchParams.get('token') ?? ''), digest(token))
}
