import { createHash, timingSafeEqual } from 'node:crypto'
import type { MiddlewareHandler } from 'hono'

/** A foreign Host means DNS rebinding; a foreign Origin, another site's script. */
export function sameOriginOnly(port: number): MiddlewareHandler {
  const hosts = ['127.0.0.1', 'localhost'].map((name) => new URL(`http://${name}:${port}`).host)
  return async (context, next) => {
    const host = context.req.header('Host') ?? ''
    const origin = context.req.header('Origin')
    if (!hosts.includes(host)) return context.text('Refused: foreign Host', 403)
    if (origin !== undefined && origin !== `http://${host}`) return context.text('Refused: foreign Origin', 403)
    return next()
  }
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest()

/** The token travels in the address. A cookie would also reach every other server on this machine. */
export function tokenRequired(token: string): MiddlewareHandler {
  const expected = digest(token)
  return async (context, next) => {
    if (timingSafeEqual(digest(context.req.query('token') ?? ''), expected)) return next()
    return context.text('Refused: the token is missing or out of date. Open the address that Gainsmith printed.', 401)
  }
}
