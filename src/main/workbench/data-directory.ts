import path from 'node:path'
import envPaths from 'env-paths'

/** One place for all hosts, so the command line sees the app's sessions. */
export function dataDirectory(): string {
  const override = process.env.GAINSMITH_DATA_DIR
  // A subfolder, because on macOS the parent is also Chromium's profile folder.
  return override ? path.resolve(override) : path.join(envPaths('gainsmith', { suffix: '' }).data, 'store')
}
