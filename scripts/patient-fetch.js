// Loaded into Electron's installer, whose own download is silent for half a minute, gives up at the first broken
// connection, and then says only "fetch failed". The installer still checks the file against its checksum.
import { Readable } from 'node:stream'
import { setTimeout as pause } from 'node:timers/promises'

const SILENCE_MS = 60_000
/** In a row, without a byte gained. */
const RETRIES = 4
const plainFetch = globalThis.fetch

/**
 * @param {unknown} error
 * @returns {string}
 */
function rootCause(error) {
  if (!(error instanceof Error)) return String(error)
  const inner = error instanceof AggregateError ? error.errors[0] : error.cause
  return inner instanceof Error ? rootCause(inner) : error.message
}

/**
 * @param {string} url
 * @param {number} from The first byte wanted.
 * @returns {Promise<{ response: Response, silence: NodeJS.Timeout }>} The request ends unless `silence` is refreshed.
 */
async function request(url, from) {
  const stop = new AbortController()
  const silence = setTimeout(() => stop.abort(new Error(`nothing arrived for ${SILENCE_MS / 1000} s`)), SILENCE_MS).unref()
  return {
    response: await plainFetch(url, { signal: stop.signal, headers: from > 0 ? { Range: `bytes=${from}-` } : {} }),
    silence,
  }
}

/**
 * @param {number} total Zero if it is not known.
 * @returns {(received: number) => void}
 */
function progressPrinter(total) {
  const { isTTY } = process.stdout
  const step = total > 0 ? total / (isTTY ? 100 : 10) : 5e6
  let printed = 0
  return (received) => {
    if (received - printed < step && received !== total) return
    printed = received
    const share = total > 0 ? ` of ${(total / 1e6).toFixed(1)} MB (${Math.floor((100 * received) / total)} %)` : ' MB'
    process.stdout.write(`  ${(received / 1e6).toFixed(1)}${share}${isTTY && received !== total ? '\r' : '\n'}`)
  }
}

/**
 * The body of a download, taken up again where it broke off.
 * @param {string} url
 * @param {Awaited<ReturnType<typeof request>>} first
 * @returns {AsyncGenerator<Uint8Array>}
 */
async function* resumedBody(url, first) {
  const print = progressPrinter(Number(first.response.headers.get('Content-Length')))
  let received = 0
  for (let attempt = 0, failures = 0; ; attempt++) {
    try {
      const { response, silence } = attempt === 0 ? first : await request(url, received)
      if (!response.ok) throw new Error(`the server answered ${response.status}`)
      // A server that ignores the range starts again at the beginning.
      let position = response.status === 206 ? received : 0
      for await (const chunk of response.body ?? []) {
        silence.refresh()
        position += chunk.length
        if (position <= received) continue
        yield chunk.subarray(Math.max(0, chunk.length - (position - received)))
        received = position
        failures = 0
        print(received)
      }
      return
    } catch (error) {
      if (failures === RETRIES) throw new Error(`the download broke off: ${rootCause(error)}`, { cause: error })
      console.log(`  The connection broke (${rootCause(error)}); going on from there.`)
      await pause(1000 * (failures++) ** 2)
    }
  }
}

globalThis.fetch = async (input) => {
  const url = input instanceof Request ? input.url : String(input)
  const first = await request(url, 0).catch((error) => {
    const route = process.env.https_proxy ? 'through the proxy' : 'without a proxy'
    throw new Error(`${new URL(url).host} cannot be reached ${route}: ${rootCause(error)}`, { cause: error })
  })
  return first.response.ok
    ? new Response(/** @type {ReadableStream} */ (Readable.toWeb(Readable.from(resumedBody(url, first)))), first.response)
    : first.response
}
