import { Unzip, UnzipInflate, unzipSync } from 'fflate'
import { InputError } from '../../../input-error'
import { decodeText } from '../../../text-file'
import { refusal } from '../../options'
import { SAVE_AS } from '../decode'

const MAX_UNPACKED_BYTES = 200e6
const CHUNK_BYTES = 16_384

const isXml = (name: string): boolean => /\.(xml|rels)$/i.test(name)

function checkUnpackedSize(bytes: number): void {
  if (bytes > MAX_UNPACKED_BYTES)
    throw refusal(`the workbook unpacks to more than ${MAX_UNPACKED_BYTES / 1e6} MB; save the step test in a file of its own`)
}

/** The XML parts of a zip file, by their path in lower case. */
export function unpackXml(bytes: Uint8Array): Map<string, string> {
  try {
    let declared = 0
    unzipSync(bytes, {
      filter: ({ name, originalSize }) => {
        if (isXml(name)) checkUnpackedSize((declared += originalSize))
        return false
      },
    })
    checkTrueSize(bytes)
    const parts = unzipSync(bytes, { filter: ({ name }) => isXml(name) })
    return new Map(Object.entries(parts).map(([name, part]) => [name.replaceAll('\\', '/').toLowerCase(), decodeText(part)]))
  } catch (error) {
    throw error instanceof InputError ? error : refusal(`the workbook is damaged or incomplete; ${SAVE_AS} again`)
  }
}

/** A declared size may be false, so the parts are first counted as a stream, which keeps nothing and can be stopped. */
function checkTrueSize(bytes: Uint8Array): void {
  let size = 0
  const stream = new Unzip((file) => {
    if (!isXml(file.name)) return
    file.ondata = (error, chunk) => (size += error ? 0 : chunk.length)
    file.start()
  })
  stream.register(UnzipInflate)
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    stream.push(bytes.subarray(at, at + CHUNK_BYTES))
    checkUnpackedSize(size)
  }
}
