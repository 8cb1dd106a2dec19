import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'

export const ROOT = path.resolve(import.meta.dirname, '..', '..')

export const example = (name: string) => path.join(ROOT, 'resources', 'examples', `${name}.json`)

/** A folder that holds a test's files and its database. Remove it with `using`, or by calling `remove`. */
export class Sandbox {
  readonly directory = mkdtempSync(path.join(tmpdir(), 'gainsmith-'))
  readonly dataDirectory = path.join(this.directory, 'data')

  /** Writes text or bytes as they are, and anything else as JSON. */
  write(name: string, content: unknown) {
    const file = path.join(this.directory, name)
    writeFileSync(file, typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content))
    return file
  }

  /** Starts the built command line. */
  start(...args: string[]) {
    const child = spawn(process.execPath, [path.join(ROOT, 'bin', 'gainsmith.js'), ...args], {
      cwd: this.directory,
      env: { ...process.env, GAINSMITH_DATA_DIR: this.dataDirectory },
    })
    const output = { stdout: '', stderr: '' }
    child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text))
    child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text))
    const done = once(child, 'close').then(([status]) => ({ status, ...output }))
    return { child, output, done }
  }

  run(...args: string[]) {
    return this.start(...args).done
  }

  /** Runs with --json, and returns the first result. */
  async json(...args: string[]) {
    const { stdout, stderr } = await this.run(...args, '--json')
    if (stdout === '') throw new Error(`No output from ${args.join(' ')}: ${stderr}`)
    return JSON.parse(stdout.split('\n')[0])
  }

  /** Starts the browser host. */
  async serve() {
    const { child, output, done } = this.start('serve', '--json')
    await Promise.race([once(child.stdout, 'data'), done])
    if (output.stdout === '') throw new Error(`The server did not start: ${output.stderr}`)
    const stop = (signal: NodeJS.Signals = 'SIGTERM') => {
      child.kill(signal)
      return done
    }
    return { url: JSON.parse(output.stdout).url as string, pid: child.pid, stop }
  }

  remove() {
    rmSync(this.directory, { recursive: true, force: true })
  }

  [Symbol.dispose]() {
    this.remove()
  }
}
